"""The terms of the paper's Tables 1, 6 and 7, with its figures for class R1.

Each has a short name if it needs one, the distance, the insertions, and the routes under the fleet
objective where the paper gives or implies them. A travel value v is a distance of v / 10 - 1000.
"""

SUCC_LNS = "DO(LDS(3,0,100),THEN({}))".format(
    ",".join(f"LOOP({50 - 10 * step},LNS({4 + 2 * step},4,LDS(3,3,1000)))" for step in range(5))
)
TI2 = (
    "DO(INSERT(0),THEN(LOOP(22,THEN(LOOP(26,LNS(6,22,LDS(3,1,196))),LNS(5,23,LDS(2,1,207)))),"
    "LNS(4,26,LDS(1,1,209))))"
)
TI4 = (
    "DO(LDS(2,4,178),THEN(LOOP(3,LOOP(81,LNS(7,2,LDS(2,1,534)))),LNS(3,7,LDS(2,1,534)),"
    "LOOP(3,LOOP(83,LNS(4,3,LDS(2,1,534)))),LNS(3,25,LDS(0,2,983))))"
)
TERMS = [
    ("", "INSERT(0)", 1529.3, "1.0K", 14.67),
    ("", "INSERT(3)", 1270.3, "1.2K", 13.92),
    ("", "LDS(3,8,50)", 1231.4, "182K", 12.83),
    ("", "DO(LDS(4,3,100),CHAIN(80,2))", 1220.0, "100K", 12.91),
    ("", "DO(LDS(3,3,100),LOOP(30,LNS(10,4,LDS(4,4,1000))))", 1218.2, "104K", 12.66),
    ("", "FORALL(LDS(3,2,100),CHAIN(20,2))", 1219.0, "100K", ""),
    ("", "DO(INSERT(3),CHAIN(90,2))", 1221.9, "98K", ""),
    ("", "DO(LDS(3,2,100),LOOP(2,TREE(40,2)))", 1239.3, "63K", ""),
    ("", "DO(LDS(3,2,100),LOOP(6,CHAIN(25,2)))", 1215.4, "108K", ""),
    ("SuccLNS", SUCC_LNS, "1206.6; 1193.4", "50K; 59K", ""),
    ("", "LDS(3,5,0)", 1266.9, "1.3K", ""),
    ("", "DO(LDS(3,3,100),LOOP(8,LNS(10,4,LDS(4,4,1000))))", 1208.0, "99K", ""),
    ("", "DO(LDS(3,2,100),TREE(20,2))", 1245.4, "23K", ""),
    ("", "FORALL(LDS(3,2,100),CHAIN(8,2))", 1231.0, "59K", ""),
    ("Ti2", TI2, 1188.0, "57K", ""),
    ("Ti3", "DO(LDS(2,5,145),THEN(CHAIN(5,2),TREE(9,2,2)))", "", "57K", ""),
    ("Ti4", TI4, "", "57K", 12.33),
]
