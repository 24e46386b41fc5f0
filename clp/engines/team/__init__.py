"""The methods of the portfolio, side by side in processes."""
