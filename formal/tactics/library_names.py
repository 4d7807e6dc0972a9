"""The names that the library takes in the kernel, known here without loading it.

Written by `python -m tests.tactics.library_names`; a test keeps it complete.
"""

_CONSTANTS = """
ALL_DISTINCT AND_FT_gate AND_unavail_FT_gate ATOMIC BRANCH CDF CONSEQ_BOX CONSEQ_PATH DECISION_BOX
DRBD_event DRBD_parallel DRBD_series ETREE ETREE_list EVENT_TREE_LIST FTree FTree_list K_OUT_N_FT_gate
NAND_FT_gate NAND_unavail_FT_gate NODE NOR_FT_gate NOR_unavail_FT_gate NOT_AND_FT_gate NOT_FT_gate
NOT_unavail_FT_gate NegInf Normal OR_FT_gate OR_unavail_FT_gate PosInf Q_DBW Q_SEN R_AFTER R_ALWAYS R_AND
R_CSP R_HSP R_INCLUSIVE_AFTER R_NEVER R_OR R_SIMULT R_WSP Rel Reliability SEN_between SS_parallel_NO
SS_parallel_YES SS_series_NO SS_series_YES Solar_ABD Solar_FT Solar_unavail_FT XOR_FT_gate
XOR_unavail_FT_gate above_zero absolute active_failure all_disjoint all_events all_paths all_random
answer_given answer_weight answered answered_boxes antiderivative apart append at_infinity at_least_prob
at_point atomic atomic_block atomic_outcome avail_event avail_event_list avail_exp_at below_zero big_union
binomial bisection branch_event branch_tree cap_base_rate cap_failure_rate capped carrier chosen_from
class_formula coef_of_var compl compl_list conditional_cdf conditional_density continuous_at continuous_on
controls converges convex_weight cycle_start cycles_of cylinders diagram_of diagrams_of distinct_in
dynkin_hull dynkin_system environment_factor erlang_dist events eventually every exp_dist exp_lifetimes
exp_unit exp_unit_at expec ext_le ext_lt ext_max ext_min extended factorial fail_before fail_between
fail_event fail_event_list fails_earlier failure_count family_union fault_tree_of fault_trees_of
finite_cycles first_of flat four_level_struct from_left from_right ft_and ft_and_inputs ft_basic ft_event
ft_leaves ft_leaves_list ft_or ft_or_inputs gamma_cdf gamma_dist gamma_fn generated grid_farms group_events
halved has_cdf has_density has_derivative has_expec has_infinite_integral has_integral
has_integral_to_infinity has_slope hazard_function history_events in_parallel in_series indep indep_families
indep_given indep_sets indep_three indep_var indep_vars independent indicator induction_generator inst_avail
inst_avail_exp inst_unavail inst_unavail_exp integrable integral inter_list is_ATOMIC is_BRANCH is_NODE
is_NegInf is_Normal is_PosInf is_answered is_at_infinity is_at_point is_atomic is_control is_from_left
is_from_right is_ft_and is_ft_basic is_ft_or is_integrand is_minor is_no_terms is_parallel is_plus_term
is_series is_space is_sublist is_unit just kth_failure kurt left_end length lifetime limit list_map
list_prob list_prod list_sum little_o load_shed lognormal_dist lower_gamma lower_integral m_abs_dev mean_of
measurable measure meets mem members_of_all mttf mutual_indep nR_AND nR_OR near no_terms node_children
nonempty_sublists normal_cdf nth_cycle nth_moment one_minus_list other_terms over_events p_space pair_sum
parallel parallel_series_struct parallel_struct partial_sum path_blocks path_events path_formula
paths_with_no pi_system picks plus_term point_approached pooled pos_fn_integral positive_part positive_rates
power power_converter prefix_paths prob prob_space prod_over proper quality_factor random_variable rates_of
rbd_blocks rbd_blocks_list rbd_formula rbd_formula_list rbd_list rbd_struct rbd_struct_list reaches
real_part regroups right_end rises_to round_down rpow score second_moment sequence_limit series
series_parallel_struct series_struct sigma sigma_algebra skew solar_farm_reliability space sqrt staircase
staircase_cell staircase_with standby stands_for std_dev steady_state_avail steady_state_unavail
subexponential subsystem sum_over supremum survival_function tends_to time_events time_plus turbine_failure
turbine_success two_to unavail_event_list unavail_exp_at union_avail_events union_list union_unavail_events
union_up_to unit upper_bound variance weibull_dist weight weighted_event weighted_prob weighted_prob_within
wind_farm_reliability working_events
"""
CONSTANTS = frozenset(_CONSTANTS.split())

_SORTS = """
Answered Approach Combination EventTree ExtReal FaultTree Outcome RBD Space Unit
"""
SORTS = frozenset(_SORTS.split())
