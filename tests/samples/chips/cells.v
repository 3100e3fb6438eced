// Models of the cells of cells.lib, in the styles that vendors use.
`timescale 1ns / 1ps
`include "primitives.v"
`celldefine
module INV (Y, A, VDD, VSS);
  output Y; input A; inout VDD, VSS;
  assign #1 Y = VDD === 1'b1 && VSS === 1'b0 ? !A : 1'bx;
endmodule
module NAND2 (output Y, input A, B);
  nand #2 (Y, A, B);
  specify (A *> Y) = (0.1:0.2:0.3, 1e-1); endspecify
endmodule
module AOI21 (output Y, input A, B, C); and (both, A, B); nor (Y, both, C); endmodule
module PICK (output Y, input A, B, S); pick (Y, A, B, S); endmodule
module HALF (output CO, S, input A, B); assign {CO, S} = A + B; endmodule
module TIE (output HI, LO); pullup (HI); pulldown (LO); endmodule

// Q and QN are stored apart.
module RFF (output Q, QN, input CK, D, RN);
  reg notifier, inverse;
  edge_store (Q, late_D, late_CK, !RN, notifier);
  always @(posedge CK or negedge RN) if (!RN) inverse <= 1; else inverse <= !D;
  assign QN = inverse;
  specify $setuphold (posedge CK &&& (RN === 1'b1), negedge D, 0, 0, notifier, , , late_CK, late_D); endspecify
endmodule
module SCANFF (output Q, input CKN, D, EN, SE, SI);
  pick (kept, Q, D, EN), (next, kept, SI, SE);
  edge_store store (Q, next, !CKN, 1'b0, );
endmodule
module SYNCFF (output reg QN, input CK, D, RN); always @(posedge CK) QN <= RN ? !D : 1; endmodule
module PAIRFF (output reg [1:0] Q, input CK, input [1:0] D); always @(posedge CK) Q <= D; endmodule
module LAT (output Q, input D, G);
  supply1 power;
  level_store (inverse, !D, G, power);
  not (Q, inverse);
endmodule
module CKGATE (output GCK, input CK, EN); level_store (m, EN, !CK, 1'b1); and (GCK, CK, m); endmodule
module FILL1; endmodule
module ANTENNA (input A); endmodule
module TBUF (output Y, input A, EN); bufif1 (Y, A, EN); endmodule
module RAM (output DATA, input [1:0] ADDRESS); reg words [0:3]; assign DATA = words[ADDRESS]; endmodule
`endcelldefine
