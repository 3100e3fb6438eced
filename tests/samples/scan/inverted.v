// No name tells what a pin is for. The enable `m` is active low, and the chain inverts twice over.
module inverted (input k, m, p, a, b, output y, z);
  INV   u0 (.A(m), .Y(shift));
  XOR2  x0 (.A(a), .B(q2), .Y(d0));
  XOR2  x1 (.A(b), .B(q0), .Y(d1));
  OR2   x2 (.A(q0), .B(q1), .Y(d2));
  SDFF  f0 (.D(d0), .SI(p), .SE(shift), .CK(k), .Q(q0), .QN(n0));
  SDFF  f1 (.D(d1), .SI(n0), .SE(shift), .CK(k), .Q(q1));
  INV   u1 (.A(q1), .Y(n1));
  SDFF  f2 (.D(d2), .SI(n1), .SE(shift), .CK(k), .Q(q2), .QN(z));
  XOR2  x3 (.A(q1), .B(q2), .Y(y));
endmodule
