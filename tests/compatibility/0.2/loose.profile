PROFILE loose
FOR UNH/0065 = INVOIC and not UNB/0004 = NOBODY or UNH/0057 = EAN008
USES "../0.1/packing.txt"
UNB/S004/0017        allow too-short

MESSAGE INVOIC
BGM/1001             name "Kind"  meaning 380 "Invoice, ""commercial"""
BGM/1004             unique in interchange  matches "IN-\d{4}-\d+"
FTX                  widen max 99
RFF[ON]              R  if BGM/1001 = 380 or BGM/1001 = 381
NAD/3036             widen format an..70
CUX/6345             codes from "currencies.csv"
LIN                  min 2
LIN/1082             widen format an..6  unique
LIN/C212[7143=EN]/7140  like "#############"
LIN/QTY/6060         widen status
LIN/QTY[47]/6060     > 0  decimals 3
LIN/PRI              widen max 2
LIN/ZWT              add after PRI
LIN/DTM              add after ZWT
LIN/ZZZ              allow unexpected-segment
TAX@last | none      X
CNT[2]/6066          = count LIN
MOA[86]/5004         = sum LIN/MOA[203]/5004
