"""The timetabling problem as a linear model that belongs to no solver. Importing it loads none."""
