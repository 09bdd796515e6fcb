"""§4.5, §5 and §15 to §19: the rankings of a contest and of a season, and who wins what."""
