"""The trail, events, propagators, their queue and the stop check."""
