// An asynchronous reset, an enable and a case statement.
module counter (input clk, input rst_n, input [1:0] mode, output reg [1:0] count);
  initial count = 0;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 2'd0;
    else begin
      casez (mode)
        2'b01: count <= count + 1;
        2'b1?: count <= count >> mode[0];
      endcase
    end
endmodule
