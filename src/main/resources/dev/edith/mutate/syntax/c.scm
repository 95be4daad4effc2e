(if_statement condition: (parenthesized_expression (_) @its.value)
  consequence: (_) @its.body) @if
(while_statement condition: (parenthesized_expression (_) @its.value)) @loop
((initializer_list) @collection (#set! as "{0}"))
