"""The kernel takes the same steps as the stepper, so it is traced on the stepper."""

from sasl_ski.viz.tracers.stepper import start

__all__ = ["start"]
