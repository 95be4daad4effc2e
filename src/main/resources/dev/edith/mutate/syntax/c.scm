; inherits: c-family
; traits: isC
; booleans: 1, 0
; truths: true/false TRUE/FALSE
; throwers: abort exit longjmp
; type: bool|_Bool => 0, 1
; type: .*\* => 0
; type: |.*\]|va_list
; A compound literal suits a struct as well as a number under another name.
; type: [\w ]+ => ($0){0}

(if_statement condition: (parenthesized_expression (_) @its.value)
  consequence: (_) @its.body) @if
(while_statement condition: (parenthesized_expression (_) @its.value)) @loop
((initializer_list) @collection (#set! as "{0}"))
