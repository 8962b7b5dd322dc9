# The envelope and syntax rules of EANCOM 1997. The layouts of its messages are not here: write
# those of your partner in a profile that extends this one.
PROFILE eancom

NUMBERS  point
REPLY    CONTRL:2:2:UN:EAN002

UNA              R  if UNB/S001/0001 != UNOA
UNG              N

UNB/S001/0001    codes UNOA UNOB UNOC UNOD UNOE UNOF
UNB/S001/0002    codes 3
UNB/S002/0004    gs1  if 0007 = 14
UNB/S002/0007    R  codes 14
UNB/S002/0008    gs1
UNB/S003/0010    gs1  if 0007 = 14
UNB/S003/0007    R  codes 14
UNB/S003/0014    gs1
UNB/0026         X  if types differ
UNB/0032         like "EANCOM*"

UNG/S008/0057    like "EAN###"
UNH/S009/0057    R  like "EAN###"

# Agency 9 marks a location number.
WHERE DEFINED
NAD/C082/3039    gs1  if 3055 = 9
LOC/C517/3225    gs1  if 3055 = 9
