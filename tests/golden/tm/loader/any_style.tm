* The last of two lines for a location wins.
 3:	out	0,0,0	- prints 12
0: LDC 0,1(0)
0: LDC 0,10-3+1(0)   eight
1: lda 1,-4,0
2: ADD 0 , 0 , 1
