module:
  name: disc
G3:
  text: The disc bursts
  undeveloped: true
