"""Changes that give a roster where there is none, each tried and as small as was found."""
