PROFILE packing
NUMBERS point
UNB/0020           like "R*"  if UNB/0035 absent

MESSAGE PACKNG
SG1                max 10
SG1[BOX]/ZWT       R
SG1/ZPK/9003       X
SG1/ZWT/C901/9005  R  codes KGM GRM
SG1/ZMK/9007       format an..17
