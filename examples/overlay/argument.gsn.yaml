# An argument kept in the format of the gsn2x tool. claimbound never alters it.
G1:
  text: The vessel is relieved when its pressure is too high
  supportedBy: [S1]
S1:
  text: Argue over two separate relief routes
  supportedBy: [G2, G3]
  inContextOf: [A1]
A1:
  text: The routes fail independently
G2:
  text: The controller opens the vent valve
  supportedBy: [Sn1]
Sn1:
  text: Monthly campaigns on the test rig
G3:
  text: The bursting disc ruptures
  supportedBy: [Sn2]
Sn2:
  text: Supplier's batch tests
