# Lets Doxygen see the plain comments that open each header, and those of the C header.
1,/^(#|$)$|^#/ s,^//([^/]|$),///\1,
1 s,^///,/// \\file\n///,
1 s,^/\* ,/** \\file\n * ,
s,^/\* ,/** ,
s,; +/\* ,; /**< ,
