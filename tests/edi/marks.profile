# The first place of the collection stays empty.
MESSAGE MARKED
ZMK/C903/9007@010 X
