`timescale 1ns / 1ps
`define WIDTH 2
// Hierarchy, a parameter, an array of instances, concatenation, an escaped name and primitives.
module adder (a, b, c, sum, carry);
  input a, b, c;
  output sum, carry;
  wire [`WIDTH-1:0] first, second;
  (* keep *) wire \carry.out ;
  half #(.N(1)) h [1:0] (.x({a, first[0]}), .y({b, c}), .total({first, second}));
  or (strong0, strong1) #1 (\carry.out , first[1], second[1]);
  assign {carry, sum} = {\carry.out , second[0] ? 1'b1 : 1'b0};
endmodule

module half #(parameter N = 1) (input [N-1:0] x, y, output [N:0] total);
`ifdef UNUSED
  assign total = 0;
`else
  assign total = x + y; /* widened by its target */
`endif
endmodule
