FOR UNH/0057 = EAN008 and UNB/0004 = 4012345000009     # the messages that this profile is for
UNB/S004/0017        allow too-short                   # one rule, at one place

MESSAGE INVOIC
FTX                  widen max 99                      # loosening is never implied
NAD/3036             widen format an..70
RFF[ON]              R  if BGM/1001 = 380 or BGM/1001 = 381
LIN                  min 2
LIN/1082             unique
LIN/QTY[47]/6060     > 0  decimals 3
CUX/6345             codes from "currencies.csv"       # a code a line, then its name
CNT[2]/6066          = count LIN
MOA[79]/5004         = sum LIN/MOA[203]/5004
