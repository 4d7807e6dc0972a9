"""What the audit must be told of the library: its sample spaces, and values for the harder hypotheses.

Nothing here is believed. It proposes values, on which the evaluator then reads the library's own
definitions. The exceptions are the value of `pos_fn_integral`, and the shortcuts of `analysis`.
"""
