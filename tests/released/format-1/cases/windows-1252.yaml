format: 1
title: Sûreté de l’arrêt – Prüfung
nodes:
  G1: {type: goal, text: Arrêt en 5 µs à 20 °C, belief: {pfd: 1e-3}}
