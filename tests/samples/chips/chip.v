// Uses each usable cell of cells.lib, with a clock tree, a reset and supplies.
module chip (VDD, VSS, clk, rst, a, scan, spare, y, \odd.name , zero);
  inout VDD, VSS;
  input clk, rst, scan, spare;
  input [0:2] a;
  output [3:0] y;
  output \odd.name , zero;
  wire [1:0] pair;

  INV clock_buffer (.A(clk), .Y(clk_n), .VDD(VDD), .VSS(VSS));
  INV clock_load (.A(clk_n), .Y(dummy), .VDD(VDD), .VSS(VSS));
  INV reset_buffer (.A(rst), .Y(rst_n), .VDD(VDD), .VSS(VSS));
  CKGATE gate (.CK(clk), .EN(a[2]), .GCK(gated));

  HALF adder (.A(a[0]), .B(y[0]), .CO(carry), .S(sum));
  RFF first (.CK(gated), .D(sum), .RN(rst_n), .Q(y[0]), .QN(first_n));
  SCANFF \second[0] (.CKN(clk_n), .D(carry), .EN(a[1]), .SE(scan), .SI(first_n), .Q(second));
  SYNCFF third (.CK(clk), .D(second), .RN(a[2]), .QN(third_n));
  PAIRFF fourth (.CK(clk), .D({third_n, carry}), .Q(pair));
  LAT fifth (.G(clk_n), .D(pair[0]), .Q(y[1]));

  TIE tie (.HI(one), .LO());
  PICK fixed (.A(a[0]), .B(pair[1]), .S(one), .Y(y[2]));
  AOI21 absorbed (.A(a[1]), .B(second), .C(second), .Y(y[3]));
  NAND2 literal (.A(third_n), .B(1'b1), .Y(\odd.name ));
  NAND2 idle (.A(a[1]), .B(a[2]), .Y(nowhere));
  assign zero = VSS;

  FILL1 fill_1 (), fill_2 ();
  ANTENNA diode (.A(scan));
endmodule
