# What the Joiner's Yard asks of invoices.
PROFILE joiners-yard
EXTENDS eancom

MESSAGE INVOIC
BGM/1001                 codes 380 381
BGM/1004                 format an..17
FTX                      X
CUX                      R
SG1[BY]                  R
SG1[BY]/NAD/C082         R
SG2                      max 200
SG2/PRI                  R
SG2/QTY/C186/6411        A
RFF[ON]                  R  if BGM/1001 = 380
