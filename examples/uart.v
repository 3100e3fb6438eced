// A serial transmitter, which docs/chips.md takes from RTL to a gate-level simulation.
module uart (input clk, rst_n, send, input [7:0] data, output tx, busy);
  reg [9:0] frame;
  reg [3:0] left;
  reg [2:0] phase;
  assign tx = frame[0];
  assign busy = left != 0;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      frame <= 10'h3ff;
      left <= 0;
      phase <= 0;
    end else if (!busy) begin
      if (send) {frame, left, phase} <= {1'b1, data, 1'b0, 4'd10, 3'd0};
    end else begin
      phase <= phase + 1;
      if (phase == 7) {frame, left} <= {1'b1, frame[9:1], left - 4'd1};
    end
endmodule
