// Cells for netlists that have scan chains already. These models serve mvatpg and a simulator.
module INV (input A, output Y); not (Y, A); endmodule
module XOR2 (input A, B, output Y); xor (Y, A, B); endmodule
module OR2 (input A, B, output Y); or (Y, A, B); endmodule

module DFF (input D, CK, output reg Q);
  always @(posedge CK) Q <= D;
endmodule

module SDFF (input D, SI, SE, CK, output reg Q, output QN);
  always @(posedge CK) Q <= SE ? SI : D;
  assign QN = !Q;
endmodule

module SDFFN (input D, SI, SE, CK, output reg Q);
  always @(negedge CK) Q <= SE ? SI : D;
endmodule

module SDFFR (input D, SI, SE, CK, RN, output reg Q);
  always @(posedge CK or negedge RN) if (!RN) Q <= 0; else Q <= SE ? SI : D;
endmodule

module LATN (input D, GN, output reg Q);
  always @* if (!GN) Q <= D;
endmodule

module ICG (input E, TE, CK, output GCK);
  reg enabled;
  always @* if (!CK) enabled <= E | TE;
  assign GCK = CK & enabled;
endmodule
