// Variables on both edges, a ripple clock, an asynchronous reset that is data elsewhere, and an
// array of instances.
module registers (input clk, rst_n, input [1:0] d, output [1:0] q, output reg slow, other);
  reg [0:1] count;
  stage \stage.s [1:0] (.clk(clk), .rst_n(rst_n), .d(d ^ count), .q(q));
  always @(negedge clk) count <= rst_n ? count + q : 2'd0;
  always @(posedge q[0]) slow <= !slow ^ d[1];
  always @(posedge slow) other <= other ^ count[0];
endmodule

module stage (input clk, rst_n, d, output reg q);
  always @(negedge rst_n or posedge clk) if (!rst_n) q <= 1; else q <= d;
endmodule
