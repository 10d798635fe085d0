module:
  name: main
  claimbound: '{"mission": {"hours": 100}}'
Top:
  nodeType: Goal
  text: ""
  supportedBy:
  - Drive
  - Brake
  claimbound_bounds: rate ≤ 0.01/h; survival ≥ 0.367
  claimbound: '{"combine": "protected"}'
Drive:
  nodeType: Goal
  text: ""
  supportedBy:
  - Service
  - Running
  claimbound_bounds: rate ≤ 0.01/h; survival ≥ 0.367
  claimbound: '{"belief": {"rate": "1e-2", "floor": "1e-5"}}'
Service:
  nodeType: Solution
  text: ""
  log_sha256: dcfa79538af5f74cf8b1a283dd39bf266fcbd47781f89061b3762da3c291ba73
  claimbound: '{"evidence": {"hours": 3900.5, "failures": 1}}'
Running:
  nodeType: Solution
  text: ""
  log_sha256: bf9d904139a62c50e94de2bb92c6698dfc71017e0492c7994401e40bfe3a227b
  claimbound: '{"evidence": {"hours": 1010.25, "failures": 1}}'
Brake:
  nodeType: Goal
  text: ""
  supportedBy:
  - Outcomes
  - Batches
  - Flags
  - Named
  - Workbook
  claimbound_bounds: pfd ≤ 0.1
  claimbound: '{"belief": {"pfd": 0.1, "floor": "1e-4"}}'
Outcomes:
  nodeType: Solution
  text: ""
  log_sha256: 59dc0156521f5a55221970477f954c6a634a69e25f6f131769a7d17b089f6d02
  claimbound: '{"evidence": {"demands": 4, "failures": 1}}'
Batches:
  nodeType: Solution
  text: ""
  log_sha256: 2216d3c3063cb752b9868a7f3e74ada8a7ae4006b56da7605af84ee1caf0d03e
  claimbound: '{"evidence": {"demands": 196, "failures": 1}}'
Flags:
  nodeType: Solution
  text: ""
  log_sha256: 5c6c6d4fa897b011c0435d6dddb0c1483ef89303d95133f725d798c61f9b1cce
  claimbound: '{"evidence": {"demands": 3, "failures": 1}}'
Named:
  nodeType: Solution
  text: ""
  log_sha256: 7f38ecf225ed3013c3dca191eb7183769e9441fb85f2107195072af05f5b1875
  claimbound: '{"evidence": {"demands": 65, "failures": 2}}'
Workbook:
  nodeType: Solution
  text: ""
  log_sha256: 3996b8cc4688413c5efadff390539e271d6a6bbf53af40ca0d728d95f47b3dc1
  claimbound: '{"evidence": {"demands": 5, "failures": 1, "assuming": "Rig"}}'
Rig:
  nodeType: Assumption
  text: ""
  claimbound: '{"confidence": 0.9}'
