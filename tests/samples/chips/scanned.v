// One chain of three flip-flops, with an inverter after the first.
module scanned(input clk, rst_n, test_se, test_si, a, output y, test_so);
  reg p, q, r;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      p <= 0;
      q <= 0;
      r <= 0;
    end else begin
      p <= test_se ? test_si : a ^ r;
      q <= test_se ? ~p : p & a;
      r <= test_se ? q : p | q;
    end
  assign y = q ^ a;
  assign test_so = r;
endmodule
