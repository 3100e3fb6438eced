inputs: a b hold q
outputs: all order "is b?" a q.next
0000 21002
1213 32013
3102 00130
2311 12121
3300 01130
0x1x xxx0x
