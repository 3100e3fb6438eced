//! Every value that trades time against the quality of a result, with its reason.
//!
//! None of them decides whether a result is right. Effort is given in conflicts or in *steps*,
//! never in seconds, so that a run gives the same bytes on every machine. One step is one literal
//! propagated or one node evaluated by the structural solver, and other work is priced in those.
//! For the same reason, no size of a batch depends on the number of threads.
//!
//! Limits on input, and how often a loop looks at the clock, are not tuning and stand at their use.

/// How far the search for one fault may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// For PODEM, CONT and the GD algorithm, backtracks.
    pub(crate) conflicts: u64,
    /// The number of nodes past which the structural solver cuts the fault's cone short.
    pub(crate) cone: usize,
}

impl Limits {
    pub(crate) const NONE: Self = Self::conflicts(u64::MAX);

    pub(crate) const fn conflicts(conflicts: u64) -> Self {
        Self { conflicts, cone: usize::MAX }
    }
}

/// How long dynamic compaction goes on offering secondary faults to one pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CompactionBudget {
    /// Of each search.
    pub(crate) limits: Limits,
    /// So many searches may fail.
    pub(crate) failures: usize,
    /// Each fault that fits allows so many more.
    pub(crate) failures_per_success: usize,
}

const fn budget(conflicts: u64, cone: usize, failures: usize, more: usize) -> CompactionBudget {
    CompactionBudget { limits: Limits { conflicts, cone }, failures, failures_per_success: more }
}

/// Declares a struct for each group, and [`TUNING`], so that a value stands beside its reason.
macro_rules! tuning {
    ($($(#[$group_doc:meta])* $group:ident: $Group:ident {
        $($(#[$doc:meta])+ $name:ident: $type:ty = $value:expr,)+
    })+) => {
        $($(#[$group_doc])*
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $Group { $($(#[$doc])+ pub(crate) $name: $type,)+ })+

        pub(crate) struct Tuning { $(pub(crate) $group: $Group,)+ }

        pub(crate) const TUNING: Tuning = Tuning { $($group: $Group { $($name: $value,)+ },)+ };
    };
}

tuning! {
    /// The sizes from which the structural solver takes a path for large problems. It gets them as
    /// a value, so that tests can take those paths on circuits small enough for a truth table.
    thresholds: Thresholds {
        /// The fanouts of a node that has more are visited last, since most conflicts are near.
        deferred_fanouts: usize = 32,
        /// Of a node that has more fanouts, a search visits only those near its fault.
        high_fanout: usize = 1024,
        /// With more literals waiting, implication goes on depth first, and lazily.
        waiting_literals: usize = 4096,
        /// Short, because a search that succeeds at all mostly does so soon after a restart.
        conflicts_per_restart: u64 = 32,
        /// With more learned clauses, a restart deletes the longer half.
        learned_clauses: usize = 2000,
        /// Activities are scaled down when their increment passes this, well before it overflows.
        activity_increment: f32 = 1e30,
        /// Image computation gives up a diagram that sifting cannot bring down to this mean width.
        /// That of a divider stays at about half of it, and that of a multiplier soon passes any.
        image_width: usize = 256,
    }

    simulation: Simulation {
        /// A gate with more inputs becomes a tree, since work on a gate is quadratic in its width.
        gate_inputs: usize = 32,
        /// One pass of the widest simulator. Fewer patterns cost nearly as much.
        block: usize = 512,
        /// Grading tells an observer after so many, a multiple of 64. Each part sets up anew.
        patterns_per_report: usize = 8192,
        /// A thread takes at least so many faults at a time, to pay for taking a simulator.
        faults_per_task: usize = 128,
        /// The lanes of about so many faults are kept at a time, so that they stay in the cache.
        faults_at_once: usize = 8192,
        /// With fewer tasks in a block, several blocks are simulated side by side.
        fewest_tasks: usize = 4,
        /// At most so many. A fault that one of them detects is still simulated under the others.
        blocks_side_by_side: usize = 8,
        /// So many planes of gates that the effects of faults pass cost one step.
        propagated_per_step: u64 = 4,
        /// Reading off a fault's lanes costs as much as so many gates, since it misses the cache.
        visits_per_fault: u64 = 8,
        /// So many planes of the good circuit cost one step, since they take a plain loop.
        loaded_per_step: u64 = 8,
        /// A sweep for diagnosis is cut into so many tasks, each of which needs a probe.
        sweep_tasks: usize = 32,
    }

    collapsing: Collapsing {
        /// Larger tables are not searched for equivalences. That only leaves more faults to target.
        rows: usize = 1024,
    }

    unknown: Unknown {
        /// A gate that an unknown value reaches becomes one table of up to so many rows. A larger
        /// one is slower than the several gates that replace it.
        table_rows: usize = 1024,
    }

    transistors: Transistors {
        /// The size of the diagrams that count illegal vectors, which holds up reading a netlist.
        counting_nodes: usize = 1 << 20,
    }

    /// Weighted random patterns. The lists have coprime lengths, so that all combinations occur.
    random: Random {
        /// Chances in 256, used in turn, that an input takes the higher of the two levels.
        high_chances: [u8; 8] = [128, 224, 128, 32, 128, 192, 128, 64],
        /// Chances in 256, used in turn, that an input takes any value instead.
        uniform_chances: [u8; 5] = [0, 16, 48, 0, 128],
    }

    structural: Structural {
        /// Each conflict counts this much more than the one before.
        activity_growth: f32 = 1.1,
        /// Necessary assignments are read off so many gates. That rejects most secondary faults.
        necessary_gates: usize = 24,
        /// Simulating a new pattern is a plain loop, in which so many nodes cost one step.
        nodes_loaded_per_step: u64 = 8,
        /// Likewise for the literals of the frontier that a decision looks through.
        literals_scanned_per_step: u64 = 4,
        /// A lemma has no more literals. A longer one seldom serves another fault.
        lemma_literals: usize = 20,
        /// Each task loads so many lemmas at most, and implication slows down with each.
        shared_lemmas: usize = 4000,
    }

    /// The search for nodes that are constant.
    constants: Constants {
        /// It may waste this part of the steps of the searches that have found no test.
        waste_divisor: u64 = 4,
        /// But once that has come to so many steps, it is unlikely to find more.
        first_steps: u64 = 8_000_000,
        /// And then it gets only this part.
        later_divisor: u64 = 32,
        /// For one candidate. With the constants before it known, most need far fewer.
        first_conflicts: u32 = 100,
        /// Each further search for it gets so many times as many.
        growth: u32 = 4,
        /// Simulating so many nodes under 64 patterns costs one step.
        nodes_per_step: u64 = 8,
    }

    /// Image computation.
    image: Image {
        /// It may waste this part of the steps of the searches that have given up.
        waste_divisor: u64 = 8,
        /// Only this part, once a diagram has outgrown its limit.
        later_divisor: u64 = 64,
        /// It waits until those have cost many times as much as making its schedule does.
        first_steps_per_node: u64 = 64,
        /// So many faults are tried while the cut moves on.
        faults_side_by_side: usize = 4,
        /// Enough to follow a difference through a few rows of a wide array.
        steps_per_change: u64 = 4_000_000,
        /// The most variables of a diagram. With more, the circuit is no array.
        layers: usize = 1000,
        /// The most inputs of a product that is made anew for each reader.
        factors: usize = 256,
        /// All variables are sifted when the diagram has grown so many times.
        growth: usize = 2,
        /// The variables of one gate are sifted if that makes it grow by this part.
        jump_divisor: usize = 32,
        /// And by so many nodes.
        jump_nodes: usize = 16,
        /// A variable is moved no further once that has made the diagram larger by this part.
        detour_divisor: usize = 25,
        /// Among so many of the latest operands, a select line shows.
        recent_operands: usize = 48,
        /// It is one of them at least so often.
        busy_uses: usize = 3,
        /// It is moved to an operand that lies further away.
        near_levels: usize = 12,
        /// So many nodes of a diagram are made in one step.
        visits_per_step: u64 = 5,
        /// What passing a gate costs beside those, in nodes.
        visits_per_gate: u64 = 10,
    }

    sat: Sat {
        /// The miter first ends after so many gates, within which most untestable faults die out.
        near_gates: usize = 48,
        /// Of its first pass over the faults that the structural solver gives up.
        first_conflicts: u64 = 4000,
        /// Each further pass gets so many times as many, so that starting anew wastes little.
        growth: u64 = 4,
        /// What making a solver costs.
        steps_per_formula: u64 = 10_000,
        /// What encoding a variable costs.
        steps_per_variable: u64 = 200,
        /// What a conflict costs in a small formula.
        steps_per_conflict: u64 = 500,
        /// Each so many variables make a conflict one step dearer.
        variables_per_conflict_step: u64 = 8,
    }

    /// The methods that search with one engine alone: `podem`, `cont`, `gd`, `sat` and `sensitivity`.
    named: Named {
        /// The backtracks of one attempt at a fault, unless the user says otherwise.
        backtracks: u64 = 10_000,
        /// Those of a first pass over the faults. A test for another often detects a hard one.
        first_pass_backtracks: u64 = 64,
        /// Those before the first restart. Each further attempt gets twice as many.
        backtracks_before_restart: u64 = 8,
        /// Learning costs some hundred backtracks, so it waits until as many have been spent.
        restarts_before_learning: u32 = 5,
        /// How likely a middle value of an input is taken to be, against 0 or the greatest. Only
        /// those pass every change through MIN and MAX, so cubes should lean to them.
        middle_weight: f32 = 0.05,
        /// Patterns searched for between two simulations.
        patterns_per_round: usize = 4,
        /// So many secondary faults are offered, evenly spread: neighbours rarely share a test.
        secondary_faults: usize = 192,
        /// PODEM decides inputs only, so it gets more backtracks than the GD algorithm.
        podem_compaction: CompactionBudget = budget(8, usize::MAX, 24, 0),
        /// Implication rejects most secondary faults before any backtrack.
        gd_compaction: CompactionBudget = budget(4, usize::MAX, 24, 0),
        /// Building the formula costs about as much as these conflicts.
        sat_compaction: CompactionBudget = budget(100, usize::MAX, 24, 0),
        /// Lines whose equation of full sensitivity is solved between two simulations.
        lines_per_round: usize = 16,
        /// An equation that is harder leaves its faults to `auto`, and perhaps out of the count.
        sensitivity_conflicts: u64 = 2000,
        /// `difference` covers over every input vector, if the table then has no more cells.
        difference_cells: usize = 1 << 22,
    }

    /// How `auto` decides the faults that random patterns miss.
    deterministic: Deterministic {
        /// Of each pass. Past the last, CaDiCaL's better heuristics repay the cost of its formula.
        conflicts: [u64; 3] = [50, 300, 1000],
        /// The first batch takes one fault in so many. It measures what a search costs.
        first_batch_divisor: usize = 128,
        /// It takes no more than this, since one search may cost as much as the circuit is large.
        largest_first_batch: usize = 256,
        /// One fault for each task.
        smallest_batch: usize = 16,
        /// Enough to balance the threads, and few enough that a pattern serves many faults.
        tasks: usize = 16,
        /// The most patterns of a batch. With few, each detects many faults, and all fit one word.
        tests_per_batch: usize = 64,
        /// At `fast`, the patterns of a batch seed dynamic compaction if each decides so many faults.
        faults_per_seed: usize = 4,
        /// If each decides so many, no variants follow them. A variant detects few faults, so those
        /// would cost many patterns, or a search after all.
        faults_without_variants: usize = 32,
        /// A test is kept if its search took more steps than this for each input.
        steps_per_kept_value: u64 = 8,
        /// Faults wait for so many passes to share a change of a node of high fanout.
        high_fanout_passes: usize = 8,
        /// A batch takes so many times as long as the simulation of a block.
        search_per_simulation: u64 = 8,
        /// What a block of patterns costs for each input, which has to be drawn and transposed.
        block_steps_per_input: u64 = 30,
        /// The faults that are left are expected to cost so many times what searches have spent in vain.
        future_per_given_up: u64 = 8,
        /// About the most values in the patterns that are made for one simulation.
        values_at_once: usize = 1 << 20,
        /// Variants go on for so many steps at a time. Setting up a filter costs a small part of it.
        turn_steps_per_node: u64 = 2000,
    }

    /// Simulating variants of the tests that the deterministic phase has found.
    variants: Variants {
        /// It earns this part of the searches that it spares, since their tests would detect more.
        spared_divisor: u64 = 4,
        /// A fault is worth at most so many times what the last batch has paid for each that it decided.
        batch_price_factor: u64 = 8,
        /// Searches that give up pay for it, until it has found nothing for the price of so many faults.
        prices_in_vain: u64 = 2,
        /// What one simulation finds pays for at most so many more blocks, beside the price of a fault.
        blocks_earned: u64 = 4,
        /// The most blocks between two choices of parents.
        blocks_at_once: usize = 16,
        /// So many variants are made from one seed.
        rows_per_task: usize = 128,
        /// The targets so near in the list of faults count as neighbours.
        neighbours: usize = 16,
        /// Of so many neighbours, the one that was decided last gives the parent.
        neighbours_tried: usize = 3,
        /// Any other parent is one of the latest tests: of all, of half, and so on down to so many.
        latest: usize = 8,
        /// The mutations are weighed by about so many of the latest useful patterns.
        remembered: u32 = 64,
    }

    /// Filtering random patterns.
    filter: Filter {
        /// The most nodes that are examined. Many serve about as well as the best.
        candidates: usize = 4096,
        /// They are flipped under so many random blocks.
        blocks: usize = 16,
        /// And are rare if no more of those patterns show it. Simulating the patterns that pass
        /// then costs a small part of filtering.
        most_observations: u32 = 6,
        /// They are examined in so many tasks, each of which simulates the good circuit.
        tasks: usize = 4,
        /// A filter is made from so many of the latest tests, which must fit one block.
        tests: usize = 256,
        /// It is made anew when so many of them are new.
        new_tests: usize = 64,
        /// A flip that passes no more than this part of them does so by chance.
        share_divisor: usize = 32,
        /// Enough to pay for compiling a cofactor.
        patterns_per_cofactor: usize = 1 << 18,
        /// Its free inputs have at least so many vectors, so that few are drawn twice.
        free_vectors: usize = 1 << 20,
        /// About so many runs of inputs are tried as the free ones.
        runs_tried: usize = 6,
        /// Each with so many cofactors.
        cofactors_tried: usize = 4,
        /// A cofactor ends once so many patterns have passed, since in it that is nothing rare.
        most_passed: usize = 1024,
        /// So many cofactors are run between two simulations.
        cofactors: usize = 16,
        /// So many operations of a cofactor cost one step.
        operations_per_step: u64 = 5,
        /// It may waste this part of the steps of the searches that have given up.
        waste_divisor: u64 = 4,
        /// Its price is that of about so many of the latest rounds that have decided a fault.
        remembered: u64 = 16,
        /// It goes on for so many turns of the variants at a time.
        turns: u64 = 4,
    }

    /// Searching out of turn for the faults that never reach their stem.
    unexcited: Unexcited {
        /// They are those that the known tests and up to so many random patterns take no further.
        patterns: usize = 1 << 15,
        /// Only the first attempts are made, since such a proof is short if there is one.
        attempts: usize = 2,
        /// The faults of one batch.
        batch: usize = 64,
        /// An attempt ends with a batch that decides less than this part.
        decided_divisor: usize = 8,
    }

    /// The dynamic compaction of `auto`.
    dynamic: Dynamic {
        /// Small, because a fault that does not fit at once is better left to a later pattern.
        budget: CompactionBudget = budget(2, 100, 10, 1),
        /// So many steps on one fault count as a failure too. Otherwise the long cones of a cascade
        /// of adders, where most faults fit, would take quadratic time.
        steps_per_failure: u64 = 4096,
        /// Where a secondary fault costs more, fewer failures are allowed, in proportion.
        steps_per_addition: u64 = 8000,
        /// But no fewer than this.
        fewest_failures: usize = 2,
        /// Each pattern loads only so many of the shortest lemmas, since its searches are brief.
        lemmas: usize = 500,
        /// The most patterns built between two simulations.
        patterns_per_round: usize = 32,
        /// A round is so narrow that each pattern can choose among this many faults.
        faults_per_pattern: usize = 100,
        /// One seed is changed for so many faults that all patterns miss. Each change costs a simulation.
        faults_per_changed_seed: usize = 50,
        /// A fault that no more patterns of the random block detect is rare. Tests for the rare faults
        /// leave few of the others.
        rare_detections: u32 = 8,
        /// A fault that is so many times easier than the primary ones is left to chance, for now.
        easier_factor: u32 = 4,
        /// `fast` takes known tests for half of the hard faults, but for no more than this, since
        /// each may cost a pattern.
        uncompacted_faults: usize = 2048,
        /// Nor for more than this divided by the nets: a pattern of a large circuit is dearer to
        /// simulate than its fault is to compact.
        uncompacted_nets: usize = 1 << 25,
        /// But one in so many of those that the seeds leave is a small part of any set.
        uncompacted_divisor: usize = 16,
    }

    evolution: Evolution {
        /// One pass of the widest simulator.
        population: usize = 512,
        /// Fresh weighted random patterns in each generation, which keep it diverse.
        immigrants: usize = 64,
        /// Of the patterns that a generation needs, one in so many joins the set. The others get
        /// the chance to merge.
        taken_divisor: usize = 16,
        /// One parent in so many is a pattern of the set, since faults near its own are often open.
        ancestor_divisor: u8 = 4,
        /// At most one input in so many mutates. With more, a child would be a random pattern.
        mutation_divisor: usize = 8,
        /// So many generations in a row that detect no open fault end it.
        stagnant_generations: usize = 8,
        /// `auto` tries it if at most one fault in so many escapes random patterns.
        hard_divisor: usize = 200,
    }

    /// Detecting each fault several times.
    repetition: Repetition {
        /// Patterns built between two simulations.
        patterns_per_round: usize = 4,
        /// A primary fault that needs more goes to CaDiCaL.
        primary: Limits = Limits::conflicts(1000),
        /// Generous, since easy faults need repeated detection too, and most of them fit.
        budget: CompactionBudget = budget(10, 300, 50, 2),
    }

    cover: Cover {
        /// Word operations for removing dominated rows and columns, which is quadratic.
        reduction_operations: usize = 20_000_000,
        /// Those for improving on the greedy cover of a test set, which seldom gains much.
        search_operations: u64 = 2_000_000,
        /// Those for proving an Allen-Givone expression minimal, which users ask for.
        expression_operations: u64 = 300_000_000,
        /// Its prime implicants are picked from all products of windows, if there are no more.
        expression_products: usize = 1 << 21,
        /// The most pairs of a cell and a prime that covers it.
        expression_entries: usize = 1 << 17,
        /// So many operations take as long as one step.
        operations_per_step: u64 = 16,
        /// Searches for more columns never end, and this limits the stack.
        columns_searched: usize = 200,
        /// Subgradient iterations at the root, whose multipliers every other node inherits.
        root_iterations: usize = 300,
        /// Those at each other node.
        node_iterations: usize = 12,
        /// A multiplier moves by this part, in the root's first iteration and in its last.
        step_divisors: [u64; 2] = [4, 44],
        /// What weighing and sorting a column costs, beside its rows.
        operations_per_column: usize = 16,
        /// In local search, a column that has left comes back only after so many moves.
        tabu_moves: usize = 3,
    }

    /// Exchanging patterns for others from a pool.
    exchange: Exchange {
        /// The patterns of one round.
        pool: usize = 2048,
        /// One in so many is kept from the last.
        kept_divisor: usize = 4,
        /// It is tried if a block of periodic patterns misses at most one essential fault in so many.
        missed_divisor: usize = 2,
        /// Until it has found a smaller set, it gets only this part of the steps of reduction.
        trial_divisor: u64 = 4,
        /// The pool is simulated against the faults that the set detects no more often.
        watched_detections: u32 = 2,
        /// What simulating a block costs for each fault and each net. The search gets as much.
        steps_per_item: u64 = 16,
        /// Into how many parts a periodic pattern is cut, each as likely as another.
        operands: [usize; 6] = [1, 2, 2, 2, 3, 4],
        /// The cells of an array repeat their vectors within a few places.
        longest_period: usize = 6,
    }

    /// Essential fault reduction, which rewrites a set to have fewer patterns.
    reduction: Reduction {
        /// The steps of `normal` effort on any circuit.
        base_steps: u64 = 9_000_000,
        /// And so many more for each fault.
        steps_per_fault: u64 = 250,
        /// However many steps that takes, each pattern is rebuilt so often.
        sweeps: usize = 3,
        /// A fault's weight at the start. It grows by one for each batch that leaves it undetected.
        first_weight: u32 = 4,
        /// A fault of the witness needs a pattern of its own, so removing that seldom helps.
        witness_weight: u32 = 200,
        /// Faults with more detections to spare are not simulated after each batch.
        watched_surplus: i32 = 2,
        /// The most patterns rebuilt side by side. They know nothing of each other.
        patterns_per_batch: usize = 8,
        /// So a batch holds only one pattern of the set in so many.
        batch_divisor: usize = 8,
        /// At first, one pattern in so many is removed at once.
        first_stride_divisor: usize = 8,
        /// Undetected faults that may try to displace a pattern's own, once the search has stalled.
        displacements: usize = 2,
        /// Such a fault is the primary one, so it is worth a longer search.
        displacing: Limits = Limits::conflicts(200),
        /// For the undetected faults, on which success depends.
        for_undetected: CompactionBudget = budget(10, 100, 50, 1),
        /// For the essential faults of other patterns, which only prepare their removal.
        for_essential: CompactionBudget = budget(4, 100, 20, 1),
        /// What simulating a fault under the whole set costs, in steps, beside its patterns.
        sweep_steps_per_fault: usize = 8,
        /// So many patterns make that one step dearer.
        sweep_patterns_per_step: usize = 16,
        /// What simulating a batch costs for each watched fault and each net.
        batch_steps_per_item: u64 = 4,
        /// What the quick test of one offered fault costs.
        steps_per_offer: u64 = 2,
    }

    /// The lower bound.
    bound: LowerBound {
        /// The faults among which every run looks for independent ones.
        quick_candidates: usize = 80,
        /// The steps that this may take, so that `fast` stays fast.
        quick_steps: u64 = 2_000_000,
        /// The full search looks among one fault in so many.
        candidate_divisor: usize = 10,
        /// But among at least so many.
        fewest_candidates: usize = 1500,
        /// And at most so many, since the graph is quadratic in them.
        most_candidates: usize = 8000,
        /// A fault with no more detections in the set is rare, and so a likely member.
        rare_detections: u32 = 2,
        /// Moves of the clique search for each candidate, on the pairs that implication decides.
        moves_per_candidate: usize = 2,
        /// Moves for which a vertex that has left the clique may not come back.
        tabu_moves: [usize; 2] = [5, 15],
        /// Moves between two that force a vertex in, to leave a plateau.
        plateau_moves: usize = 60,
        /// Tests of pairs are simulated when there are so many, since each settles other pairs too.
        tests_per_simulation: usize = 16,
        /// What simulating such tests costs for each candidate and each net, in steps.
        simulation_steps_per_item: u64 = 8,
        /// So many candidates cost one step when a move looks through them.
        scanned_per_step: u64 = 4,
        /// So many pairs of a member and a candidate cost one step when they are counted again.
        recounted_per_step: usize = 16,
        /// So many bits cost one step when they are merged into a row of the graph.
        merged_per_step: u64 = 2048,
        /// Implications for the candidates are cut into so many tasks.
        tasks: usize = 8,
        /// Each has at least so many, to pay for starting a solver.
        candidates_per_task: usize = 32,
        /// For one pair, before CaDiCaL is asked.
        structural_conflicts: u64 = 30,
        /// For the faults that join the test of a pair. The first few come cheap, and few fit later.
        for_further_pairs: CompactionBudget = budget(4, 100, 4, 0),
        /// A pair that needs more counts as compatible.
        sat_conflicts: u64 = 2000,
        /// Except at `max`, pairs are proved for this part of the steps that the candidates get.
        proof_divisor: u64 = 8,
        /// The exact search gets this part of the steps; twice that where it comes first.
        exact_divisor: u64 = 4,
        /// Each turn of `max` takes this part more steps, so that few turns fill any time limit.
        step_growth_divisor: u64 = 2,
        /// The most input vectors that the exact search lists, or the count of FS-detectable faults.
        listed_vectors: usize = 1 << 16,
        /// The most pairs of such a vector and a fault: 16 MiB of bits.
        listed_pairs: usize = 1 << 27,
        /// Otherwise it copies the circuit for each pattern, if that makes no more nets.
        copied_nets: usize = 60_000,
        /// Even a search of that formula without conflicts assigns every variable, at this cost.
        copy_steps_per_variable: u64 = 10,
        /// Missed faults that join its formula at once. Few, as one often brings others with it.
        faults_per_refinement: usize = 2,
        /// The most vectors of a window, and the steps for all windows, in every run.
        quick_windows: (usize, u64) = (64, 50_000),
        /// The same in the full search.
        windows: (usize, u64) = (4096, 2_000_000),
        /// The most gates of a window.
        window_gates: usize = 48,
        /// What simulating a fault under 64 of its vectors costs, in operations of covering.
        window_operations: usize = 400,
        /// The search in one window gets this part of what is left.
        window_divisor: u64 = 4,
    }

    /// Telling why a fault is untestable. Behind a larger gate, a fault that a constant blocks is
    /// called redundant rather than tied.
    reasons: Reasons {
        /// Each pin of a gate is tried against all the others.
        pins: usize = 64,
        /// The combinations of values on the pins that no constant fixes.
        rows: usize = 256,
    }

    chain_diagnosis: ChainDiagnosis {
        /// So many scan chains are searched for a fault, those with the most wrong values first.
        chains: usize = 4,
        /// And in each, so many links. Every fault on one costs a simulation of its own.
        links: usize = 24,
    }

    diagnosis: Diagnosis {
        /// First faults of a pair that are tried side by side.
        suspects_per_batch: usize = 16,
        /// By default, those tries times the size of the circuit and of the patterns come to this.
        pair_operations: usize = 2_000_000_000,
        /// Unless a number was asked for, once a pair is found only so many more faults are tried.
        tries_after_a_find: usize = 256,
        /// A thread takes so many double faults at a time, to pay for making a probe.
        masking_pairs_per_task: usize = 256,
        /// Diagnostic patterns simulated in one pass. At most half come from the solver.
        patterns_per_round: usize = 256,
        /// Pairs of faults that the solver is given side by side.
        pairs_per_batch: usize = 32,
        /// Its first miter ends after so many gates, within which most equivalent faults merge.
        local_gates: usize = 5,
        /// And it cuts the logic so many gates behind them.
        local_depth: usize = 2,
    }

    double: Double {
        /// Faults that are paired with all earlier ones between two reports of progress.
        faults_per_batch: usize = 128,
        /// A thread simulates so many pairs at a time, to pay for making a probe.
        pairs_per_task: usize = 32,
        /// Patterns that are tried on a missed pair before the solver is: one block.
        random_patterns: usize = 256,
        /// Missed pairs that are decided side by side. Later batches profit from their tests.
        pairs_per_batch: usize = 64,
        /// Pairs offered to one pattern. Each makes the formula larger, and all later ones slower.
        searches_per_pattern: u64 = 96,
        /// A pattern is full once so many of them have not fitted.
        failures_per_pattern: u64 = 24,
        /// Of the search for each but the first.
        conflicts: u64 = 100,
    }

    forms: Forms {
        /// The most rounds of expanding and reducing a cover. Later ones seldom gain a product.
        espresso_rounds: usize = 8,
        /// A cell that no product covers is worth so many that one other product covers.
        uncovered_weight: usize = 4,
        /// The simulator expands a table into logic. With more rows than this for each gate input,
        /// looking them up one vector at a time is faster.
        rows_per_pin: usize = 256,
        /// Rows of a truth table simulated at a time, which bounds the memory.
        rows_per_simulation: usize = 1 << 15,
    }

    equivalence: Equivalence {
        /// So many vectors are simulated first; all there are, if there are no more.
        sample: usize = 4096,
        /// Where truth tables can decide, a search ends when its conflicts times the formula's
        /// variables reach this.
        brief_search: usize = 5_000_000,
        /// And larger cones are not even encoded.
        encoded_weight: usize = 100_000,
    }

    calculus: Calculus {
        /// Ordering inputs by weight walks the circuit once for each. Past this it is left out.
        ordering_operations: usize = 20_000_000,
        /// Each order of the inputs first gets these parts of the node budget, so that a bad one
        /// is given up early.
        trial_divisors: [usize; 2] = [256, 16],
        /// Of the unique table and of the cache. Each doubles when there are as many nodes.
        first_slots: usize = 1 << 10,
        /// The cache stops growing here, since it may forget.
        cache_slots: usize = 1 << 21,
        /// The most values that are sorted at one time to list a set of vectors.
        sorted_values: usize = 1 << 22,
    }

    /// Ending within a time limit.
    deadline: Deadline {
        /// Where a simulation may outlast the grace, a set that is being reduced gets one after so
        /// many times as long.
        reduction_per_simulation: u32 = 20,
        /// This part of a time limit is kept for finding don't-cares.
        relaxation_divisor: u32 = 8,
        /// A run of `difference` that has to end still looks at so many faults, within its grace.
        difference_faults: usize = 1024,
        /// And it still finds so many complete test sets.
        difference_sets: usize = 64,
        /// It takes vectors from at most so many sets, so that there is time to simulate them.
        sampled_sets: usize = 1024,
    }
}

#[cfg(test)]
impl Thresholds {
    /// So low that a circuit of a few gates passes them all.
    pub(crate) const LOW: Self = Self {
        deferred_fanouts: 2,
        high_fanout: 8,
        waiting_literals: 12,
        conflicts_per_restart: 2,
        learned_clauses: 4,
        activity_increment: 1.5,
        image_width: 2,
    };
}
