// All that scan has to take control of: a falling edge, a second clock, a divided and a gated
// clock, and a reset from logic. It also has a latch.
module unruly (input clk, clk2, rst_n, en, input [3:0] a, output [3:0] y, output z, output [0:1] w);
  reg [3:0] r, n;
  reg [1:0] count;
  reg half, slow, gated, flag, held;
  wire gated_clk = clk & en;
  wire clear = count[1] & en;
  always @(posedge clk or negedge rst_n) if (!rst_n) r <= 4'b0101; else r <= (r + a) ^ n;
  always @(negedge clk or negedge rst_n) if (!rst_n) n <= 0; else n <= r & a | {4{slow}};
  always @(posedge clk or negedge rst_n) if (!rst_n) half <= 0; else half <= !half;
  always @(posedge half or negedge rst_n) if (!rst_n) slow <= 0; else slow <= a[0];
  always @(posedge gated_clk or posedge clear) if (clear) gated <= 0; else gated <= a[1];
  always @(negedge clk2 or negedge rst_n) if (!rst_n) count <= 0; else count <= count + r[1:0];
  always @(posedge clk or negedge rst_n or posedge clear)
    if (clear) flag <= 1; else if (!rst_n) flag <= 0; else if (en) flag <= a[2];
  always @* if (en) held = a[3];
  assign y = r ^ n, z = gated ^ flag, w = {held & a[0], count[1]};
endmodule
