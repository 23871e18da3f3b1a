g3 1 1 0	# problem batch_plant
 38 51 1 0 10 	# vars, constraints, objectives, ranges, eqns
 1 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 8 18 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 20 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 128 10 	# nonzeros in Jacobian, obj. gradient
 24 21	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#year
o54	# sumlist
4	# (n)
o2	#*
n230000
o44	#exp
o0	#+
v0	#log_cycle[resin]
o2	#*
n-1
v4	#log_batch[resin]
o2	#*
n140000
o44	#exp
o0	#+
v1	#log_cycle[dye]
o2	#*
n-1
v5	#log_batch[dye]
o2	#*
n190000
o44	#exp
o0	#+
v2	#log_cycle[glue]
o2	#*
n-1
v6	#log_batch[glue]
o2	#*
n110000
o44	#exp
o0	#+
v3	#log_cycle[wax]
o2	#*
n-1
v7	#log_batch[wax]
C1	#one_count[mix]
n0
C2	#one_count[react]
n0
C3	#one_count[settle]
n0
C4	#one_count[filter]
n0
C5	#one_count[dry]
n0
C6	#chosen_count[mix]
n0
C7	#chosen_count[react]
n0
C8	#chosen_count[settle]
n0
C9	#chosen_count[filter]
n0
C10	#chosen_count[dry]
n0
C11	#batch_fits[resin,mix]
n0
C12	#batch_fits[resin,react]
n0
C13	#batch_fits[resin,settle]
n0
C14	#batch_fits[resin,filter]
n0
C15	#batch_fits[resin,dry]
n0
C16	#batch_fits[dye,mix]
n0
C17	#batch_fits[dye,react]
n0
C18	#batch_fits[dye,settle]
n0
C19	#batch_fits[dye,filter]
n0
C20	#batch_fits[dye,dry]
n0
C21	#batch_fits[glue,mix]
n0
C22	#batch_fits[glue,react]
n0
C23	#batch_fits[glue,settle]
n0
C24	#batch_fits[glue,filter]
n0
C25	#batch_fits[glue,dry]
n0
C26	#batch_fits[wax,mix]
n0
C27	#batch_fits[wax,react]
n0
C28	#batch_fits[wax,settle]
n0
C29	#batch_fits[wax,filter]
n0
C30	#batch_fits[wax,dry]
n0
C31	#keeps_pace[resin,mix]
n0
C32	#keeps_pace[resin,react]
n0
C33	#keeps_pace[resin,settle]
n0
C34	#keeps_pace[resin,filter]
n0
C35	#keeps_pace[resin,dry]
n0
C36	#keeps_pace[dye,mix]
n0
C37	#keeps_pace[dye,react]
n0
C38	#keeps_pace[dye,settle]
n0
C39	#keeps_pace[dye,filter]
n0
C40	#keeps_pace[dye,dry]
n0
C41	#keeps_pace[glue,mix]
n0
C42	#keeps_pace[glue,react]
n0
C43	#keeps_pace[glue,settle]
n0
C44	#keeps_pace[glue,filter]
n0
C45	#keeps_pace[glue,dry]
n0
C46	#keeps_pace[wax,mix]
n0
C47	#keeps_pace[wax,react]
n0
C48	#keeps_pace[wax,settle]
n0
C49	#keeps_pace[wax,filter]
n0
C50	#keeps_pace[wax,dry]
n0
O0 0	#cost
o54	# sumlist
5	# (n)
o2	#*
n220
o44	#exp
o0	#+
v8	#log_count[mix]
o2	#*
n0.6
v13	#log_volume[mix]
o2	#*
n540
o44	#exp
o0	#+
v9	#log_count[react]
o2	#*
n0.6
v14	#log_volume[react]
o2	#*
n310
o44	#exp
o0	#+
v10	#log_count[settle]
o2	#*
n0.6
v15	#log_volume[settle]
o2	#*
n260
o44	#exp
o0	#+
v11	#log_count[filter]
o2	#*
n0.6
v16	#log_volume[filter]
o2	#*
n430
o44	#exp
o0	#+
v12	#log_count[dry]
o2	#*
n0.6
v17	#log_volume[dry]
x0	# initial guess
r	#51 ranges (rhs's)
1 6400	#year
4 1	#one_count[mix]
4 1	#one_count[react]
4 1	#one_count[settle]
4 1	#one_count[filter]
4 1	#one_count[dry]
4 0	#chosen_count[mix]
4 0	#chosen_count[react]
4 0	#chosen_count[settle]
4 0	#chosen_count[filter]
4 0	#chosen_count[dry]
1 -1.5260563034950492	#batch_fits[resin,mix]
1 -0.8754687373538999	#batch_fits[resin,react]
1 -1.62924053973028	#batch_fits[resin,settle]
1 -1.1939224684724346	#batch_fits[resin,filter]
1 -0.6931471805599453	#batch_fits[resin,dry]
1 -0.26236426446749106	#batch_fits[dye,mix]
1 -1.3609765531356006	#batch_fits[dye,react]
1 -0.7884573603642703	#batch_fits[dye,settle]
1 -1.547562508716013	#batch_fits[dye,filter]
1 -1.1314021114911006	#batch_fits[dye,dry]
1 -1.0296194171811581	#batch_fits[glue,mix]
1 -1.0986122886681098	#batch_fits[glue,react]
1 -0.47000362924573563	#batch_fits[glue,settle]
1 -0.9162907318741551	#batch_fits[glue,filter]
1 -1.4816045409242156	#batch_fits[glue,dry]
1 -1.308332819650179	#batch_fits[wax,mix]
1 -0.5877866649021191	#batch_fits[wax,react]
1 -1.4350845252893227	#batch_fits[wax,settle]
1 -0.6418538861723947	#batch_fits[wax,filter]
1 -0.9932517730102834	#batch_fits[wax,dry]
2 1.1314021114911006	#keeps_pace[resin,mix]
2 2.4423470353692043	#keeps_pace[resin,react]
2 1.824549292051046	#keeps_pace[resin,settle]
2 0.8754687373538999	#keeps_pace[resin,filter]
2 2.0412203288596382	#keeps_pace[resin,dry]
2 1.7227665977411035	#keeps_pace[dye,mix]
2 2.1162555148025524	#keeps_pace[dye,react]
2 1.252762968495368	#keeps_pace[dye,settle]
2 1.9315214116032138	#keeps_pace[dye,filter]
2 1.410986973710262	#keeps_pace[dye,dry]
2 0.7884573603642703	#keeps_pace[glue,mix]
2 2.5649493574615367	#keeps_pace[glue,react]
2 1.5686159179138452	#keeps_pace[glue,settle]
2 1.2809338454620642	#keeps_pace[glue,filter]
2 2.2407096892759584	#keeps_pace[glue,dry]
2 1.8562979903656263	#keeps_pace[wax,mix]
2 1.6486586255873816	#keeps_pace[wax,react]
2 2.2082744135228043	#keeps_pace[wax,settle]
2 1.0647107369924282	#keeps_pace[wax,filter]
2 1.7578579175523736	#keeps_pace[wax,dry]
b	#38 bounds (on variables)
0 0 3.1780538303479458	#log_cycle[resin]
0 0 3.1780538303479458	#log_cycle[dye]
0 0 3.1780538303479458	#log_cycle[glue]
0 0 3.1780538303479458	#log_cycle[wax]
0 0 8.070906088787819	#log_batch[resin]
0 0 8.070906088787819	#log_batch[dye]
0 0 8.070906088787819	#log_batch[glue]
0 0 8.070906088787819	#log_batch[wax]
0 0 1.3862943611198906	#log_count[mix]
0 0 1.3862943611198906	#log_count[react]
0 0 1.3862943611198906	#log_count[settle]
0 0 1.3862943611198906	#log_count[filter]
0 0 1.3862943611198906	#log_count[dry]
0 5.521460917862246 8.070906088787819	#log_volume[mix]
0 5.521460917862246 8.070906088787819	#log_volume[react]
0 5.521460917862246 8.070906088787819	#log_volume[settle]
0 5.521460917862246 8.070906088787819	#log_volume[filter]
0 5.521460917862246 8.070906088787819	#log_volume[dry]
0 0 1	#has_vessels[mix,1]
0 0 1	#has_vessels[mix,2]
0 0 1	#has_vessels[mix,3]
0 0 1	#has_vessels[mix,4]
0 0 1	#has_vessels[react,1]
0 0 1	#has_vessels[react,2]
0 0 1	#has_vessels[react,3]
0 0 1	#has_vessels[react,4]
0 0 1	#has_vessels[settle,1]
0 0 1	#has_vessels[settle,2]
0 0 1	#has_vessels[settle,3]
0 0 1	#has_vessels[settle,4]
0 0 1	#has_vessels[filter,1]
0 0 1	#has_vessels[filter,2]
0 0 1	#has_vessels[filter,3]
0 0 1	#has_vessels[filter,4]
0 0 1	#has_vessels[dry,1]
0 0 1	#has_vessels[dry,2]
0 0 1	#has_vessels[dry,3]
0 0 1	#has_vessels[dry,4]
k37	#intermediate Jacobian column lengths
6
12
18
24
30
36
42
48
53
58
63
68
73
77
81
85
89
93
94
96
98
100
101
103
105
107
108
110
112
114
115
117
119
121
122
124
126
J0 8	#year
0 0
1 0
2 0
3 0
4 0
5 0
6 0
7 0
J1 4	#one_count[mix]
18 1
19 1
20 1
21 1
J2 4	#one_count[react]
22 1
23 1
24 1
25 1
J3 4	#one_count[settle]
26 1
27 1
28 1
29 1
J4 4	#one_count[filter]
30 1
31 1
32 1
33 1
J5 4	#one_count[dry]
34 1
35 1
36 1
37 1
J6 4	#chosen_count[mix]
8 1
19 -0.6931471805599453
20 -1.0986122886681098
21 -1.3862943611198906
J7 4	#chosen_count[react]
9 1
23 -0.6931471805599453
24 -1.0986122886681098
25 -1.3862943611198906
J8 4	#chosen_count[settle]
10 1
27 -0.6931471805599453
28 -1.0986122886681098
29 -1.3862943611198906
J9 4	#chosen_count[filter]
11 1
31 -0.6931471805599453
32 -1.0986122886681098
33 -1.3862943611198906
J10 4	#chosen_count[dry]
12 1
35 -0.6931471805599453
36 -1.0986122886681098
37 -1.3862943611198906
J11 2	#batch_fits[resin,mix]
4 1
13 -1
J12 2	#batch_fits[resin,react]
4 1
14 -1
J13 2	#batch_fits[resin,settle]
4 1
15 -1
J14 2	#batch_fits[resin,filter]
4 1
16 -1
J15 2	#batch_fits[resin,dry]
4 1
17 -1
J16 2	#batch_fits[dye,mix]
5 1
13 -1
J17 2	#batch_fits[dye,react]
5 1
14 -1
J18 2	#batch_fits[dye,settle]
5 1
15 -1
J19 2	#batch_fits[dye,filter]
5 1
16 -1
J20 2	#batch_fits[dye,dry]
5 1
17 -1
J21 2	#batch_fits[glue,mix]
6 1
13 -1
J22 2	#batch_fits[glue,react]
6 1
14 -1
J23 2	#batch_fits[glue,settle]
6 1
15 -1
J24 2	#batch_fits[glue,filter]
6 1
16 -1
J25 2	#batch_fits[glue,dry]
6 1
17 -1
J26 2	#batch_fits[wax,mix]
7 1
13 -1
J27 2	#batch_fits[wax,react]
7 1
14 -1
J28 2	#batch_fits[wax,settle]
7 1
15 -1
J29 2	#batch_fits[wax,filter]
7 1
16 -1
J30 2	#batch_fits[wax,dry]
7 1
17 -1
J31 2	#keeps_pace[resin,mix]
0 1
8 1
J32 2	#keeps_pace[resin,react]
0 1
9 1
J33 2	#keeps_pace[resin,settle]
0 1
10 1
J34 2	#keeps_pace[resin,filter]
0 1
11 1
J35 2	#keeps_pace[resin,dry]
0 1
12 1
J36 2	#keeps_pace[dye,mix]
1 1
8 1
J37 2	#keeps_pace[dye,react]
1 1
9 1
J38 2	#keeps_pace[dye,settle]
1 1
10 1
J39 2	#keeps_pace[dye,filter]
1 1
11 1
J40 2	#keeps_pace[dye,dry]
1 1
12 1
J41 2	#keeps_pace[glue,mix]
2 1
8 1
J42 2	#keeps_pace[glue,react]
2 1
9 1
J43 2	#keeps_pace[glue,settle]
2 1
10 1
J44 2	#keeps_pace[glue,filter]
2 1
11 1
J45 2	#keeps_pace[glue,dry]
2 1
12 1
J46 2	#keeps_pace[wax,mix]
3 1
8 1
J47 2	#keeps_pace[wax,react]
3 1
9 1
J48 2	#keeps_pace[wax,settle]
3 1
10 1
J49 2	#keeps_pace[wax,filter]
3 1
11 1
J50 2	#keeps_pace[wax,dry]
3 1
12 1
G0 10	#cost
8 0
9 0
10 0
11 0
12 0
13 0
14 0
15 0
16 0
17 0
