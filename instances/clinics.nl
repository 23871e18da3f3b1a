g3 1 1 0	# problem clinics
 70 77 1 0 17 	# vars, constraints, objectives, ranges, eqns
 0 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 5 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 65 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 245 70 	# nonzeros in Jacobian, obj. gradient
 24 19	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#served[0]
n0
C1	#served[1]
n0
C2	#served[2]
n0
C3	#served[3]
n0
C4	#served[4]
n0
C5	#served[5]
n0
C6	#served[6]
n0
C7	#served[7]
n0
C8	#served[8]
n0
C9	#served[9]
n0
C10	#served[10]
n0
C11	#served[11]
n0
C12	#only_if_open[0,college]
n0
C13	#only_if_open[0,harbour]
n0
C14	#only_if_open[0,market]
n0
C15	#only_if_open[0,park]
n0
C16	#only_if_open[0,station]
n0
C17	#only_if_open[1,college]
n0
C18	#only_if_open[1,harbour]
n0
C19	#only_if_open[1,market]
n0
C20	#only_if_open[1,park]
n0
C21	#only_if_open[1,station]
n0
C22	#only_if_open[2,college]
n0
C23	#only_if_open[2,harbour]
n0
C24	#only_if_open[2,market]
n0
C25	#only_if_open[2,park]
n0
C26	#only_if_open[2,station]
n0
C27	#only_if_open[3,college]
n0
C28	#only_if_open[3,harbour]
n0
C29	#only_if_open[3,market]
n0
C30	#only_if_open[3,park]
n0
C31	#only_if_open[3,station]
n0
C32	#only_if_open[4,college]
n0
C33	#only_if_open[4,harbour]
n0
C34	#only_if_open[4,market]
n0
C35	#only_if_open[4,park]
n0
C36	#only_if_open[4,station]
n0
C37	#only_if_open[5,college]
n0
C38	#only_if_open[5,harbour]
n0
C39	#only_if_open[5,market]
n0
C40	#only_if_open[5,park]
n0
C41	#only_if_open[5,station]
n0
C42	#only_if_open[6,college]
n0
C43	#only_if_open[6,harbour]
n0
C44	#only_if_open[6,market]
n0
C45	#only_if_open[6,park]
n0
C46	#only_if_open[6,station]
n0
C47	#only_if_open[7,college]
n0
C48	#only_if_open[7,harbour]
n0
C49	#only_if_open[7,market]
n0
C50	#only_if_open[7,park]
n0
C51	#only_if_open[7,station]
n0
C52	#only_if_open[8,college]
n0
C53	#only_if_open[8,harbour]
n0
C54	#only_if_open[8,market]
n0
C55	#only_if_open[8,park]
n0
C56	#only_if_open[8,station]
n0
C57	#only_if_open[9,college]
n0
C58	#only_if_open[9,harbour]
n0
C59	#only_if_open[9,market]
n0
C60	#only_if_open[9,park]
n0
C61	#only_if_open[9,station]
n0
C62	#only_if_open[10,college]
n0
C63	#only_if_open[10,harbour]
n0
C64	#only_if_open[10,market]
n0
C65	#only_if_open[10,park]
n0
C66	#only_if_open[10,station]
n0
C67	#only_if_open[11,college]
n0
C68	#only_if_open[11,harbour]
n0
C69	#only_if_open[11,market]
n0
C70	#only_if_open[11,park]
n0
C71	#only_if_open[11,station]
n0
C72	#arriving[harbour]
n0
C73	#arriving[market]
n0
C74	#arriving[station]
n0
C75	#arriving[college]
n0
C76	#arriving[park]
n0
O0 0	#cost
o0	#+
o2	#*
n14
o54	# sumlist
5	# (n)
o3	# /
n35
o0	#+
o2	#*
n-1
v0	#arrivals[harbour]
n35
o3	# /
n35
o0	#+
o2	#*
n-1
v1	#arrivals[market]
n35
o3	# /
n38
o0	#+
o2	#*
n-1
v2	#arrivals[station]
n38
o3	# /
n29
o0	#+
o2	#*
n-1
v3	#arrivals[college]
n29
o3	# /
n36
o0	#+
o2	#*
n-1
v4	#arrivals[park]
n36
n-70
x0	# initial guess
r	#77 ranges (rhs's)
4 1	#served[0]
4 1	#served[1]
4 1	#served[2]
4 1	#served[3]
4 1	#served[4]
4 1	#served[5]
4 1	#served[6]
4 1	#served[7]
4 1	#served[8]
4 1	#served[9]
4 1	#served[10]
4 1	#served[11]
1 0	#only_if_open[0,college]
1 0	#only_if_open[0,harbour]
1 0	#only_if_open[0,market]
1 0	#only_if_open[0,park]
1 0	#only_if_open[0,station]
1 0	#only_if_open[1,college]
1 0	#only_if_open[1,harbour]
1 0	#only_if_open[1,market]
1 0	#only_if_open[1,park]
1 0	#only_if_open[1,station]
1 0	#only_if_open[2,college]
1 0	#only_if_open[2,harbour]
1 0	#only_if_open[2,market]
1 0	#only_if_open[2,park]
1 0	#only_if_open[2,station]
1 0	#only_if_open[3,college]
1 0	#only_if_open[3,harbour]
1 0	#only_if_open[3,market]
1 0	#only_if_open[3,park]
1 0	#only_if_open[3,station]
1 0	#only_if_open[4,college]
1 0	#only_if_open[4,harbour]
1 0	#only_if_open[4,market]
1 0	#only_if_open[4,park]
1 0	#only_if_open[4,station]
1 0	#only_if_open[5,college]
1 0	#only_if_open[5,harbour]
1 0	#only_if_open[5,market]
1 0	#only_if_open[5,park]
1 0	#only_if_open[5,station]
1 0	#only_if_open[6,college]
1 0	#only_if_open[6,harbour]
1 0	#only_if_open[6,market]
1 0	#only_if_open[6,park]
1 0	#only_if_open[6,station]
1 0	#only_if_open[7,college]
1 0	#only_if_open[7,harbour]
1 0	#only_if_open[7,market]
1 0	#only_if_open[7,park]
1 0	#only_if_open[7,station]
1 0	#only_if_open[8,college]
1 0	#only_if_open[8,harbour]
1 0	#only_if_open[8,market]
1 0	#only_if_open[8,park]
1 0	#only_if_open[8,station]
1 0	#only_if_open[9,college]
1 0	#only_if_open[9,harbour]
1 0	#only_if_open[9,market]
1 0	#only_if_open[9,park]
1 0	#only_if_open[9,station]
1 0	#only_if_open[10,college]
1 0	#only_if_open[10,harbour]
1 0	#only_if_open[10,market]
1 0	#only_if_open[10,park]
1 0	#only_if_open[10,station]
1 0	#only_if_open[11,college]
1 0	#only_if_open[11,harbour]
1 0	#only_if_open[11,market]
1 0	#only_if_open[11,park]
1 0	#only_if_open[11,station]
4 0	#arriving[harbour]
4 0	#arriving[market]
4 0	#arriving[station]
4 0	#arriving[college]
4 0	#arriving[park]
b	#70 bounds (on variables)
0 0 33.25	#arrivals[harbour]
0 0 33.25	#arrivals[market]
0 0 36.1	#arrivals[station]
0 0 27.549999999999997	#arrivals[college]
0 0 34.199999999999996	#arrivals[park]
0 0 1	#open[harbour]
0 0 1	#open[market]
0 0 1	#open[station]
0 0 1	#open[college]
0 0 1	#open[park]
0 0 1	#goes_to[0,college]
0 0 1	#goes_to[0,harbour]
0 0 1	#goes_to[0,market]
0 0 1	#goes_to[0,park]
0 0 1	#goes_to[0,station]
0 0 1	#goes_to[1,college]
0 0 1	#goes_to[1,harbour]
0 0 1	#goes_to[1,market]
0 0 1	#goes_to[1,park]
0 0 1	#goes_to[1,station]
0 0 1	#goes_to[2,college]
0 0 1	#goes_to[2,harbour]
0 0 1	#goes_to[2,market]
0 0 1	#goes_to[2,park]
0 0 1	#goes_to[2,station]
0 0 1	#goes_to[3,college]
0 0 1	#goes_to[3,harbour]
0 0 1	#goes_to[3,market]
0 0 1	#goes_to[3,park]
0 0 1	#goes_to[3,station]
0 0 1	#goes_to[4,college]
0 0 1	#goes_to[4,harbour]
0 0 1	#goes_to[4,market]
0 0 1	#goes_to[4,park]
0 0 1	#goes_to[4,station]
0 0 1	#goes_to[5,college]
0 0 1	#goes_to[5,harbour]
0 0 1	#goes_to[5,market]
0 0 1	#goes_to[5,park]
0 0 1	#goes_to[5,station]
0 0 1	#goes_to[6,college]
0 0 1	#goes_to[6,harbour]
0 0 1	#goes_to[6,market]
0 0 1	#goes_to[6,park]
0 0 1	#goes_to[6,station]
0 0 1	#goes_to[7,college]
0 0 1	#goes_to[7,harbour]
0 0 1	#goes_to[7,market]
0 0 1	#goes_to[7,park]
0 0 1	#goes_to[7,station]
0 0 1	#goes_to[8,college]
0 0 1	#goes_to[8,harbour]
0 0 1	#goes_to[8,market]
0 0 1	#goes_to[8,park]
0 0 1	#goes_to[8,station]
0 0 1	#goes_to[9,college]
0 0 1	#goes_to[9,harbour]
0 0 1	#goes_to[9,market]
0 0 1	#goes_to[9,park]
0 0 1	#goes_to[9,station]
0 0 1	#goes_to[10,college]
0 0 1	#goes_to[10,harbour]
0 0 1	#goes_to[10,market]
0 0 1	#goes_to[10,park]
0 0 1	#goes_to[10,station]
0 0 1	#goes_to[11,college]
0 0 1	#goes_to[11,harbour]
0 0 1	#goes_to[11,market]
0 0 1	#goes_to[11,park]
0 0 1	#goes_to[11,station]
k69	#intermediate Jacobian column lengths
1
2
3
4
5
17
29
41
53
65
68
71
74
77
80
83
86
89
92
95
98
101
104
107
110
113
116
119
122
125
128
131
134
137
140
143
146
149
152
155
158
161
164
167
170
173
176
179
182
185
188
191
194
197
200
203
206
209
212
215
218
221
224
227
230
233
236
239
242
J0 5	#served[0]
10 1
11 1
12 1
13 1
14 1
J1 5	#served[1]
15 1
16 1
17 1
18 1
19 1
J2 5	#served[2]
20 1
21 1
22 1
23 1
24 1
J3 5	#served[3]
25 1
26 1
27 1
28 1
29 1
J4 5	#served[4]
30 1
31 1
32 1
33 1
34 1
J5 5	#served[5]
35 1
36 1
37 1
38 1
39 1
J6 5	#served[6]
40 1
41 1
42 1
43 1
44 1
J7 5	#served[7]
45 1
46 1
47 1
48 1
49 1
J8 5	#served[8]
50 1
51 1
52 1
53 1
54 1
J9 5	#served[9]
55 1
56 1
57 1
58 1
59 1
J10 5	#served[10]
60 1
61 1
62 1
63 1
64 1
J11 5	#served[11]
65 1
66 1
67 1
68 1
69 1
J12 2	#only_if_open[0,college]
8 -1
10 1
J13 2	#only_if_open[0,harbour]
5 -1
11 1
J14 2	#only_if_open[0,market]
6 -1
12 1
J15 2	#only_if_open[0,park]
9 -1
13 1
J16 2	#only_if_open[0,station]
7 -1
14 1
J17 2	#only_if_open[1,college]
8 -1
15 1
J18 2	#only_if_open[1,harbour]
5 -1
16 1
J19 2	#only_if_open[1,market]
6 -1
17 1
J20 2	#only_if_open[1,park]
9 -1
18 1
J21 2	#only_if_open[1,station]
7 -1
19 1
J22 2	#only_if_open[2,college]
8 -1
20 1
J23 2	#only_if_open[2,harbour]
5 -1
21 1
J24 2	#only_if_open[2,market]
6 -1
22 1
J25 2	#only_if_open[2,park]
9 -1
23 1
J26 2	#only_if_open[2,station]
7 -1
24 1
J27 2	#only_if_open[3,college]
8 -1
25 1
J28 2	#only_if_open[3,harbour]
5 -1
26 1
J29 2	#only_if_open[3,market]
6 -1
27 1
J30 2	#only_if_open[3,park]
9 -1
28 1
J31 2	#only_if_open[3,station]
7 -1
29 1
J32 2	#only_if_open[4,college]
8 -1
30 1
J33 2	#only_if_open[4,harbour]
5 -1
31 1
J34 2	#only_if_open[4,market]
6 -1
32 1
J35 2	#only_if_open[4,park]
9 -1
33 1
J36 2	#only_if_open[4,station]
7 -1
34 1
J37 2	#only_if_open[5,college]
8 -1
35 1
J38 2	#only_if_open[5,harbour]
5 -1
36 1
J39 2	#only_if_open[5,market]
6 -1
37 1
J40 2	#only_if_open[5,park]
9 -1
38 1
J41 2	#only_if_open[5,station]
7 -1
39 1
J42 2	#only_if_open[6,college]
8 -1
40 1
J43 2	#only_if_open[6,harbour]
5 -1
41 1
J44 2	#only_if_open[6,market]
6 -1
42 1
J45 2	#only_if_open[6,park]
9 -1
43 1
J46 2	#only_if_open[6,station]
7 -1
44 1
J47 2	#only_if_open[7,college]
8 -1
45 1
J48 2	#only_if_open[7,harbour]
5 -1
46 1
J49 2	#only_if_open[7,market]
6 -1
47 1
J50 2	#only_if_open[7,park]
9 -1
48 1
J51 2	#only_if_open[7,station]
7 -1
49 1
J52 2	#only_if_open[8,college]
8 -1
50 1
J53 2	#only_if_open[8,harbour]
5 -1
51 1
J54 2	#only_if_open[8,market]
6 -1
52 1
J55 2	#only_if_open[8,park]
9 -1
53 1
J56 2	#only_if_open[8,station]
7 -1
54 1
J57 2	#only_if_open[9,college]
8 -1
55 1
J58 2	#only_if_open[9,harbour]
5 -1
56 1
J59 2	#only_if_open[9,market]
6 -1
57 1
J60 2	#only_if_open[9,park]
9 -1
58 1
J61 2	#only_if_open[9,station]
7 -1
59 1
J62 2	#only_if_open[10,college]
8 -1
60 1
J63 2	#only_if_open[10,harbour]
5 -1
61 1
J64 2	#only_if_open[10,market]
6 -1
62 1
J65 2	#only_if_open[10,park]
9 -1
63 1
J66 2	#only_if_open[10,station]
7 -1
64 1
J67 2	#only_if_open[11,college]
8 -1
65 1
J68 2	#only_if_open[11,harbour]
5 -1
66 1
J69 2	#only_if_open[11,market]
6 -1
67 1
J70 2	#only_if_open[11,park]
9 -1
68 1
J71 2	#only_if_open[11,station]
7 -1
69 1
J72 13	#arriving[harbour]
0 1
11 -8
16 -7
21 -4
26 -6
31 -9
36 -6
41 -8
46 -7
51 -9
56 -5
61 -9
66 -7
J73 13	#arriving[market]
1 1
12 -8
17 -7
22 -4
27 -6
32 -9
37 -6
42 -8
47 -7
52 -9
57 -5
62 -9
67 -7
J74 13	#arriving[station]
2 1
14 -8
19 -7
24 -4
29 -6
34 -9
39 -6
44 -8
49 -7
54 -9
59 -5
64 -9
69 -7
J75 13	#arriving[college]
3 1
10 -8
15 -7
20 -4
25 -6
30 -9
35 -6
40 -8
45 -7
50 -9
55 -5
60 -9
65 -7
J76 13	#arriving[park]
4 1
13 -8
18 -7
23 -4
28 -6
33 -9
38 -6
43 -8
48 -7
53 -9
58 -5
63 -9
68 -7
G0 70	#cost
0 0
1 0
2 0
3 0
4 0
5 112
6 113
7 110
8 98
9 108
10 20.9
11 104.9
12 63.6
13 53.9
14 75.7
15 26.7
16 80.2
17 50.9
18 29.0
19 55.7
20 41.3
21 14.3
22 67.7
23 24.3
24 16.9
25 32.9
26 36.3
27 90.4
28 31.4
29 20.1
30 30.8
31 114.8
32 58.0
33 50.6
34 82.3
35 62.4
36 117.1
37 5.5
38 73.1
39 96.1
40 24.6
41 95.8
42 56.5
43 38.5
44 67.0
45 68.4
46 60.8
47 91.3
48 38.2
49 50.5
50 39.2
51 78.2
52 90.2
53 12.5
54 48.1
55 38.9
56 87.8
57 14.2
58 51.8
59 69.8
60 52.0
61 138.7
62 36.9
63 73.9
64 106.3
65 74.4
66 47.1
67 107.1
68 42.4
69 43.9
