// The chain passes from a rising edge to a falling one, so the clock must rest at 1.
module edges (input clk, se, si, a, output so, y);
  XOR2  x0 (.A(a), .B(q0), .Y(d0));
  SDFF  f0 (.D(d0), .SI(si), .SE(se), .CK(clk), .Q(q0));
  SDFF  f1 (.D(so), .SI(q0), .SE(se), .CK(clk), .Q(q1));
  XOR2  x1 (.A(q0), .B(q1), .Y(y));
  SDFFN f2 (.D(y), .SI(q1), .SE(se), .CK(clk), .Q(so));
endmodule
