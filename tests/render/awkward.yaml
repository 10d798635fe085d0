# Every kind of element and link, with text that a careless writer would take for markup.
format: 1
title: '<b>Bold?</b> & "quoted" \N #let x = $1$ {{ y }}'
mission: {demands: 10}
nodes:
  G1:
    type: goal
    text: "<b>bold</b> &amp; \"q\" 'a' \\N \\l #let $x$ {{ 7*7 }} \a\e</text><script>"
    url: javascript:alert(1)
    target: {pfd: 0.5}
    in_context_of: [C1, C2, A1]
    supported_by: [S1, 'a:b"<c>\']
  C1: {type: context, text: "Typed\nline breaks\n\nand a gap", url: https://example.org/a?b=1&c=2}
  C2: {type: context, text: "Réacteur à 5 µs, pfd ≤ 10⁻³", url: docs/scope.pdf}
  A1: {type: assumption, text: 原子炉保護系は要求時に確実に作動し、制御棒を挿入する。, confidence: 0.999}
  S1:
    type: strategy
    text: Pneumonoultramicroscopicsilicovolcanoconiosis_and_an_even_longer_identifier_with_no_spaces
    combine: 1oo2
    in_context_of: J1
    supported_by: [G2, G3]
  J1: {type: justification, text: Short, url: "file:///etc/passwd"}
  G2:
    type: goal
    text: A chosen prior
    module: Channel A
    belief: {model: beta, a: 1, b: 99}
    target: {pfd: 0.1}
    in_context_of: A1
    supported_by: Sn1
  Sn1: {type: solution, module: Channel A, text: Tests, evidence: {demands: 100, failures: 1}}
  G3: {type: goal, text: A defeated goal, belief: {pfd: 0.01}, defeated: true, target: {pfd: 0.1}}
  'a:b"<c>\': {type: goal, undeveloped: true, qualitative: true}
  CG1: {type: counter-goal, text: The claim is wrong, challenges: G3, supported_by: CSn1}
  CSn1: {type: counter-solution, text: Field report}
  CSn2: {type: counter-solution, text: The link is weak, challenges: 'G1 -> a:b"<c>\'}
  CSn3: {type: counter-solution, text: Dismissed, challenges: C2, defeated_links: C2}
