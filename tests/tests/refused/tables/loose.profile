PROFILE loose

MESSAGE INVOIC
BGM       O
BGM/1004  format an..70
CUY       R
