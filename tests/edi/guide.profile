# The BDEW guide INVOIC 2.0a, as `edifact dirs import` gave it.
# Its line 15: not carried over, once from here on: any rule in a description, which is kept as a remark.
# Its line 18: not carried over, once from here on: a code without a value.
# Its line 29: not carried over, once from here on: what a status D depends on, which the handbook (AHB) says.
PROFILE INVOIC-2.0a
FOR UNH/0065 = INVOIC and UNH/0057 = 2.0a

# UNH+1+INVOIC:1:1:ZZ:2.0a'
UNH            name "Header"
UNH/0062       M  name "Reference"
UNH/S009       M
UNH/S009/0065  M  codes INVOIC
UNH/S009/0052  M
UNH/S009/0054  M
UNH/S009/0051  M
UNH/S009/0057  R  codes 2.0a
UNH/S009/0110  N
UNH/S009/0113  N
UNH/0068       N
UNH/S010       N
UNH/S016       N
UNH/S017       N
UNH/S018       N

MESSAGE INVOIC
OTHERS N

# BGM+Z01+IN-1'
BGM             allow unknown-code
BGM             M  name "Document"  # Opens it.
BGM/1001@first  M  codes Z01  name "Kind"
BGM/1001@first  meaning Z01 "Network <b>""bill"""
BGM/1004@first  M  format an..10  name "Bill number"

# DTM has these 2 variants.
DTM                        allow unknown-code
DTM/C507@first             R
DTM/C507@first/2005@first  R  codes 137 Z13

# DTM+137:20260308:102'
DTM[137]                        M  max 1  name "Issued"
DTM[137]/C507@first             M
DTM[137]/C507@first/2005@first  M  codes 137
DTM[137]/C507@first/2380@first  M
DTM[137]/C507@first/2379@first  M  codes 102

# DTM+Z13:202604081200:203'
DTM[Z13]                        D  max 1  name "Fällig"
DTM[Z13]/C507@first             M
DTM[Z13]/C507@first/2005@first  M  codes Z13
DTM[Z13]/C507@first/2380@first  M
DTM[Z13]/C507@first/2379@first  M  codes 203

# SG1 has these 2 variants.
SG1                 allow unknown-code
SG1/NAD/3035@first  R  codes BY SU

# NAD+BY+4012345000009::9'
SG1[BY]                            R  max 1  name "Buyer"
SG1[BY]/NAD/3035@first             M  codes BY
SG1[BY]/NAD/C082@first             R
SG1[BY]/NAD/C082@first/3039@first  M  format n13  name "Market id"
SG1[BY]/NAD/C082@first/1131@first  N
SG1[BY]/NAD/C082@first/3055@first  R  codes 9
SG1[BY]/NAD/C082@first/3055@first  meaning 9 "GS1"

# NAD+SU+++Harbour Tools and Supplies for Joiners:Gent'
SG1[SU]                          R  max 1  name "Seller"
SG1[SU]/NAD/3035@first           M  codes SU
SG1[SU]/NAD/C082@first           N
SG1[SU]/NAD/C058@first           N
SG1[SU]/NAD/C080@first           R
SG1[SU]/NAD/C080@first/3036@010  M  widen format an..70  name "Firm"
SG1[SU]/NAD/C080@first/3036@020  O  format an..5  name "Branch"

# RFF+VA:BE01'
SG1[SU]/RFF                        R  max 1  name "VAT number"
SG1[SU]/RFF/C506@first             M
SG1[SU]/RFF/C506@first/1153@first  M  codes VA
SG1[SU]/RFF/C506@first/1154@first  M

# SG2 has these 2 variants.
SG2                            allow unknown-code
SG2/LIN/C212@first             R
SG2/LIN/C212@first/7143@first  R  codes EN SA IN

# LIN+1++5412345111115:EN'
SG2[C212@first/7143@first=EN SA]                            R  max 99  name "Goods"
SG2[C212@first/7143@first=EN SA]/LIN/1082@first             M
SG2[C212@first/7143@first=EN SA]/LIN/1229@first             N
SG2[C212@first/7143@first=EN SA]/LIN/C212@first             R
SG2[C212@first/7143@first=EN SA]/LIN/C212@first/7140@first  M
SG2[C212@first/7143@first=EN SA]/LIN/C212@first/7143@first  M  codes EN SA

# QTY+47:12:PCE'
SG2[C212@first/7143@first=EN SA]/QTY                        M  name "Pieces"
SG2[C212@first/7143@first=EN SA]/QTY/C186@first             M
SG2[C212@first/7143@first=EN SA]/QTY/C186@first/6063@first  M
SG2[C212@first/7143@first=EN SA]/QTY/C186@first/6060@first  M
SG2[C212@first/7143@first=EN SA]/QTY/C186@first/6411@first  R  codes PCE

# MOA+203:54'
SG2[C212@first/7143@first=EN SA]/MOA  M

# LIN+2++FITTING:IN'
SG2[C212@first/7143@first=IN]                            O  max 2  name "Work"
SG2[C212@first/7143@first=IN]/LIN/1082@first             M
SG2[C212@first/7143@first=IN]/LIN/1229@first             N
SG2[C212@first/7143@first=IN]/LIN/C212@first             R
SG2[C212@first/7143@first=IN]/LIN/C212@first/7140@first  M
SG2[C212@first/7143@first=IN]/LIN/C212@first/7143@first  M  codes IN

# QTY+47:2:HUR'
SG2[C212@first/7143@first=IN]/QTY                        M  name "Hours"
SG2[C212@first/7143@first=IN]/QTY/C186@first             M
SG2[C212@first/7143@first=IN]/QTY/C186@first/6063@first  M
SG2[C212@first/7143@first=IN]/QTY/C186@first/6060@first  M
SG2[C212@first/7143@first=IN]/QTY/C186@first/6411@first  R  codes HUR

# MOA+203:90'
SG2[C212@first/7143@first=IN]/MOA  M

# UNS+S'
UNS  allow unknown-code
UNS  M

# MOA+86:144'
MOA  allow unknown-code
MOA  M  max 1  name "Total"
