// In the manner of MRCS: the lesser of a trit and a bit, and whether that is above the least value.
module c_Least (input [2:0] io_in, output [4:0] io_out);
  wire [1:0] tnet_0 = io_in[2:1];
  wire bnet_1 = io_in[0];
  wire [1:0] tnet_2;
  assign io_out[4:3] = tnet_2;
  assign io_out[2] = tnet_2[1];
  assign io_out[1:0] = {bnet_1, !bnet_1};
  f_PC0_bet LogicGate_0 (.portB(tnet_0), .portA({bnet_1, !bnet_1}), .out(tnet_2));
endmodule

module f_PC0_bet (input wire [1:0] portB, input wire [1:0] portA, output wire [1:0] out);
  assign out = (portB == 2'b01) | (portA == 2'b01) ? 2'b01 :
               (portB == 2'b10) & (portA == 2'b10) ? 2'b10 : 2'b11;
endmodule
