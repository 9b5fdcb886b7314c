"""Optuna's NSGA-II sampler as an entrant. `pip install 'optuna>=5'`."""

import optuna

optuna.logging.set_verbosity(optuna.logging.WARNING)


def optuna_nsga2(run, rng, pop_size=100):
    """Optuna's NSGA-II sampler."""

    def objective(trial):
        x = [trial.suggest_float(f"x{j}", low, high) for j, (low, high) in enumerate(zip(run.lower, run.upper))]
        point = run.evaluate(x)
        trial.set_constraint("violation", point.violation[0])
        return point.F[0].tolist()

    sampler = optuna.samplers.NSGAIISampler(population_size=pop_size, seed=int(rng.integers(2**31)))
    optuna.create_study(directions=["minimize"] * run.n_obj, sampler=sampler).optimize(objective, n_trials=run.budget)
