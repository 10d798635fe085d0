"""What-if questions: changes, scenarios, sweeps, sensitivity, solving and differences."""
