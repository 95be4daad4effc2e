; Between the brackets of a test, where any word is true, even "false".
; traits: lacksArithmetic
; operand: -n x, -z x
; orderings: -lt => -le, -ge; -le => -lt, -gt; -gt => -ge, -le; -ge => -gt, -lt
; equalities: -eq => -ne; -ne => -eq; = => !=; == => !=; != => =; -z => -n; -n => -z
