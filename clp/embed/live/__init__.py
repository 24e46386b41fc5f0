"""Sessions: a model that stays posted between calls."""
