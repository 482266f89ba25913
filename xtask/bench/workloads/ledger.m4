divert(-1)
m4 has no keyword parameters and no number for a call, so it gets a default and a counter.
define(`CALLS', 0)
define(`ACCUMULATE', `define(`CALLS', incr(CALLS))MOVER   $3, $1 ; fetch the running total
        ADD     $3, $2
        MOVEM   $3, $1 ; and put it back')
define(`ADD_IF_POSITIVE', `define(`CALLS', incr(CALLS))ADD_USING(`$1', `$2', ifelse(`$3', `', `AREG', `$3'), format(`%04d', CALLS))')
define(`ADD_USING', `MOVER   $3, $2
        COMP    $3, ZERO ; a refund is skipped
        BC      LE, SKIP_$4
        ACCUMULATE(`$1', `$2', `$3')
SKIP_$4 INCM ENTRIES_SEEN')
divert`'dnl
