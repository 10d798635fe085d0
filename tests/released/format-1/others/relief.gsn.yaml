module:
  name: relief
  uses: [disc.gsn.yaml]
G1:
  text: The vessel is relieved
  supportedBy: [S1]
  inContextOf: [C1]
  url: https://example.org/relief
  reviewer: Kim
C1:
  text: Up to 12 bar
S1:
  text: Argue over two routes
  supportedBy: [G2, G3]
  inContextOf: [A1, Why]
Why:
  nodeType: Justification
  text: The routes have no part in common
A1:
  text: The routes fail independently
G2:
  text: The controller opens the vent
  supportedBy: [Sn1]
Sn1:
  text: Monthly campaigns
CG1:
  text: The rig is unlike the plant
  challenges: [Sn1]
  defeated: true
