"""The compiled inner loop: propose a move, price it, and if the price is right, check it and make it."""
