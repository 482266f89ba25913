define(`FILL', `        MOVEM   AREG, $1+$3
ifelse($3, $2, `', `FILL($1, $2, incr($3))')')dnl
FILL(AREA, 500000, 1)dnl
