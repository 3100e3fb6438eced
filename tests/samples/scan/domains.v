// Two clocks with a lockup latch between them, a clock gate, a reset from logic that `tm` holds
// off, and a flip-flop that is not scanned.
module domains (input ca, cb, se, tm, si, a, b, output so, y);
  XOR2  x0 (.A(a), .B(q1), .Y(d0));
  SDFF  f0 (.D(d0), .SI(si), .SE(se), .CK(ca), .Q(q0));
  ICG   g0 (.E(b), .TE(se), .CK(ca), .GCK(gated));
  SDFF  f1 (.D(a), .SI(q0), .SE(se), .CK(gated), .Q(q1));
  LATN  l0 (.D(q1), .GN(ca), .Q(locked));
  XOR2  x1 (.A(b), .B(q3), .Y(d2));
  SDFF  f2 (.D(d2), .SI(locked), .SE(se), .CK(cb), .Q(q2));
  OR2   r0 (.A(q2), .B(tm), .Y(rn));
  SDFFR f3 (.D(b), .SI(q2), .SE(se), .CK(cb), .RN(rn), .Q(q3));
  SDFF  f4 (.D(q0), .SI(q3), .SE(se), .CK(cb), .Q(so));
  DFF   f5 (.D(d0), .CK(ca), .Q(q5));
  OR2   x2 (.A(q5), .B(q2), .Y(y));
endmodule
