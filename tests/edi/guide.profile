# The BDEW guide INVOIC 2.0a, as `edifact dirs import` gave it.
# Its line 15: not carried over, once from here on: a description in prose.
# Its line 18: not carried over, once from here on: a code without a value.
# Its line 29: not carried over, once from here on: what a status D depends on, which the handbook (AHB) says.
PROFILE INVOIC-2.0a
# Beside the guides of other versions, it needs this line:
# FOR UNH/0065 = INVOIC and UNH/0057 = 2.0a

MESSAGE INVOIC
OTHERS N

# UNH+1+INVOIC:1:1:ZZ:2.0a'
UNH            name "Header"
UNH/0062       M  name "Reference"
UNH/S009       M
UNH/S009/0065  M  codes INVOIC
UNH/S009/0052  M
UNH/S009/0054  M
UNH/S009/0051  M
UNH/S009/0057  R  codes 2.0a

# BGM+Z01+IN-1'
BGM       M  name "Document"
BGM/1001  M  codes Z01  name "Kind"
BGM/1001  meaning Z01 "Network <b>""bill"""
BGM/1004  M  format an..10  name "Bill number"

# DTM has these 2 variants.
DTM/C507/2005  codes 137 Z13

# DTM+137:20260308:102'
DTM[137]            M  max 1  name "Issued"
DTM[137]/C507       M
DTM[137]/C507/2005  M  codes 137
DTM[137]/C507/2380  M
DTM[137]/C507/2379  M  codes 102

# DTM+Z13:202604081200:203'
DTM[Z13]            D  max 1  name "Fällig"
DTM[Z13]/C507       M
DTM[Z13]/C507/2005  M  codes Z13
DTM[Z13]/C507/2380  M
DTM[Z13]/C507/2379  M  codes 203

# SG1 has these 2 variants.
SG1/NAD/3035  codes BY SU

# NAD+BY+4012345000009::9'
SG1[BY]                R  max 1  name "Buyer"
SG1[BY]/NAD/3035       M  codes BY
SG1[BY]/NAD/C082       R
SG1[BY]/NAD/C082/3039  M  format n13  name "Market id"
SG1[BY]/NAD/C082/1131  N
SG1[BY]/NAD/C082/3055  R  codes 9
SG1[BY]/NAD/C082/3055  meaning 9 "GS1"

# NAD+SU+++Harbour Tools and Supplies for Joiners:Gent'
SG1[SU]                    R  max 1  name "Seller"
SG1[SU]/NAD/3035           M  codes SU
SG1[SU]/NAD/C082           N
SG1[SU]/NAD/C058           N
SG1[SU]/NAD/C080           R
SG1[SU]/NAD/C080/3036@010  M  widen format an..70  name "Firm"
SG1[SU]/NAD/C080/3036@020  O  format an..5  name "Branch"

# RFF+VA:BE01'
SG1[SU]/RFF            R  max 1  name "VAT number"
SG1[SU]/RFF/C506       M
SG1[SU]/RFF/C506/1153  M  codes VA
SG1[SU]/RFF/C506/1154  M

# SG2 has these 2 variants.
SG2/LIN/C212/7143  codes EN SA IN

# LIN+1++5412345111115:EN'
SG2[C212/7143=EN SA]                R  max 99  name "Goods"
SG2[C212/7143=EN SA]/LIN/1082       M
SG2[C212/7143=EN SA]/LIN/1229       N
SG2[C212/7143=EN SA]/LIN/C212       R
SG2[C212/7143=EN SA]/LIN/C212/7140  M
SG2[C212/7143=EN SA]/LIN/C212/7143  M  codes EN SA

# QTY+47:12:PCE'
SG2[C212/7143=EN SA]/QTY            M  name "Pieces"
SG2[C212/7143=EN SA]/QTY/C186       M
SG2[C212/7143=EN SA]/QTY/C186/6063  M
SG2[C212/7143=EN SA]/QTY/C186/6060  M
SG2[C212/7143=EN SA]/QTY/C186/6411  R  codes PCE

# MOA+203:54'
SG2[C212/7143=EN SA]/MOA  M

# LIN+2++FITTING:IN'
SG2[C212/7143=IN]                O  max 2  name "Work"
SG2[C212/7143=IN]/LIN/1082       M
SG2[C212/7143=IN]/LIN/1229       N
SG2[C212/7143=IN]/LIN/C212       R
SG2[C212/7143=IN]/LIN/C212/7140  M
SG2[C212/7143=IN]/LIN/C212/7143  M  codes IN

# QTY+47:2:HUR'
SG2[C212/7143=IN]/QTY            M  name "Hours"
SG2[C212/7143=IN]/QTY/C186       M
SG2[C212/7143=IN]/QTY/C186/6063  M
SG2[C212/7143=IN]/QTY/C186/6060  M
SG2[C212/7143=IN]/QTY/C186/6411  R  codes HUR

# MOA+203:90'
SG2[C212/7143=IN]/MOA  M

# UNS+S'
UNS  M

# MOA+86:144'
MOA  M  max 1  name "Total"
