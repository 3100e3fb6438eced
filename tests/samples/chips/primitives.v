// The primitives of cells.v.
`ifndef SAMPLE_PRIMITIVES
`define SAMPLE_PRIMITIVES
primitive pick (y, a, b, s);
  output y; input a, b, s;
  table
    0 ? 0 : 0;  1 ? 0 : 1;
    ?01:0;      ?11:1;
  endtable
endprimitive

primitive edge_store (q, d, ck, clear, notifier);
  output q; reg q; input d, ck, clear, notifier;
  table
    0 (01) 0    ? : ? : 0;
    1 r    0    ? : ? : 1;
    ? n    0    ? : ? : -;
    * ?    ?    ? : ? : -;
    ? ?    1    ? : ? : 0;
    ? ?    (?0) ? : ? : -;
    ? ?    ?    * : ? : x;
  endtable
endprimitive

primitive level_store (output reg q, input d, input open, input power);
  table
    0 1 1 : ? : 0;
    1 1 1 : ? : 1;
    ? 0 1 : ? : -;
  endtable
endprimitive
`endif
