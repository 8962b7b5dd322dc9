PROFILE packing

MESSAGE PACKNG
SG1                max 10
SG1[BOX]/ZWT       R
SG1/ZWT/C901/9005  R  codes KGM GRM
