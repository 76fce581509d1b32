"""The rows of the block of numbers on which a law's compiled step works.

A block holds up to LANES devices that share a step, one in each column, so that the loop over them runs on
vector instructions. A step reads the deformation at the end of a time step and the committed STATE, and
writes the pseudo-FORCE, the TRIAL state, the energy STORED beyond the linear part, and the energy LOST by
slip or DAMPED in contact during the step. It may be called many times before the trial state is committed.
A step of no time is a static one.
"""

LANES = 32
STATES = 12
DIRECTIONS = 6

# The first row of each quantity. Those with a direction take six rows, for a device's first six deformations.
DEFORMATION, VELOCITY, FORCE, LAST_DEFORMATION = 0, 6, 12, 18
LAST_FORCE, FORCE_RATE, DEFORMATION_RATE, STUCK, GUESS = 24, 30, 36, 42, 48
STORED, LOST, DAMPED = 54, 55, 56
STATE = 57
TRIAL = STATE + STATES
PARAMETER = TRIAL + STATES
ROWS = PARAMETER + 15
SHAPE = ROWS, LANES
