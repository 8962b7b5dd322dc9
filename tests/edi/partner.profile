# What the Joiner's Yard asks of invoices.
PROFILE joiners-yard
EXTENDS eancom

MESSAGE INVOIC
BGM/1001                 codes 380 381
BGM/1004                 format an..17
FTX                      X
CUX                      R
NAD[BY]                  R
NAD[BY]/C082             R
LIN                      max 200
LIN/PRI                  R
LIN/QTY/6411             A
RFF[ON]                  R  if BGM/1001 = 380
