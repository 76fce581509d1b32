format: 1
vertical: true
units: {force: kN, length: m}
materials:
  concrete: {E: 25000000.0}
sections:
  column: {material: concrete, b: 0.4, h: 0.5}
levels:
- name: base
  elevation: 0
  weight: 400
  size: [8, 6]
  center: [4, 3]
- name: '1'
  elevation: 3
  weight: 400
  size: [8, 6]
  center: [4, 3]
grid:
  x: [0, 8]
  y: [0, 6]
  columns: column
  beams: column
bearings:
  dish: {type: friction_pendulum, radius: 2, friction: 0.06, axial_stiffness: 1000000.0}
isolators:
- {bearing: dish, below: base, at: columns}
stops:
- {type: moat, clearance: 0.3, stiffness: 100000.0, restitution: 0.7}
analyses:
- {type: modal}
- {type: history, x: 'osmodel:elcentro-180', z: 'osmodel:elcentro-up', duration: 0.1}
