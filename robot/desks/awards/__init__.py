"""The awards desk: applications, the SASC register, activators' logs and diplomas."""
