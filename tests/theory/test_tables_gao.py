"""Every entry of tables 1 to 4 of Gao, Sun & Liang, On two approaches to the third-order solution of surface gravity
waves. "ham" is their Hamiltonian solution and "pert" the perturbation one. The depth is 1 m."""

import numpy as np
import pytest
from theory.printed_tables import read_table, transfer_of, waves_of

from tertiary.theory import angular_frequency, first_harmonic_transfer, quartet_detuning
from tertiary.theory.hamiltonian import hamiltonian_modes
from tertiary.theory.interaction import mutual_frequency_shift, stokes_frequency_shift
from tertiary.theory.second_order import Wave
from tertiary.theory.third_order import force_triplet

TABLES = {}
TABLES[1] = read_table("""
    term     E_ham    E_pert    F_ham    F_pert    G_ham    G_pert  alpha
    n+m     0.6061    0.6061  -0.4298   -0.4298   1.6050    1.6050      .
    n-m     0.1156    0.1156   0.1804    0.1804   0.1322    0.1322      .
    n+p     0.9229    0.9229   0.0163    0.0163   2.1032    2.1032      .
    n-p    -0.0108   -0.0108   0.8310    0.8310   0.7308    0.7308      .
    m+p     1.0443    1.0443   0.1432    0.1432   2.2782    2.2782      .
    m-p    -0.0276   -0.0276   0.8718    0.8718   0.8198    0.8198      .
    2n      1.1049    1.1049   0.4392    0.4392   2.4258    2.4258      .
    2m      1.1248    1.1248   0.3362    0.3362   2.4191    2.4191      .
    2p      1.1607    1.1607   0.2479    0.2479   2.4349    2.4349      .
    n+m+p   0.9662    0.9662  -0.2178   -0.2178   2.4489    2.4489      .
    n+m-p   0.2152    1.8347   0.4678    5.4678  -0.6611    5.1967  12.83
    n-m+p        .   -3.2378        .   -7.0428        .   -7.2807  11.91
    n-m-p  -0.6422   -3.3610   2.0830    6.7635   1.2238    7.0191  13.03
    n+2m    0.7497    0.7497  -0.2560   -0.2560   2.0559    2.0559      .
    n-2m   -0.3014   -1.6768   1.8302    3.6041   0.5536    3.6895  22.00
    2n+m    0.7202    0.7202  -0.2885   -0.2885   2.0144    2.0144      .
    2n-m    0.4359   -1.0387   0.6862   -2.5561  -0.8423   -2.5688  29.04
    n+2p    1.3762    1.3762  -0.1888   -0.1888   3.1777    3.1777      .
    n-2p   -1.0370   -7.7119   2.9537   15.1620   1.9880   15.5343   7.68
    2n+p    1.2916    1.2916  -0.2274   -0.2274   3.0585    3.0585      .
    2n-p    0.4156   -2.4918   0.9927   -6.1825  -0.9473   -6.3121  16.37
    m+2p    1.6300    1.6300  -0.1662   -0.1662   3.6124    3.6124      .
    m-2p   -1.1705  -14.0590   3.7809   29.2052   2.3961   29.5808   4.70
    2m+p    1.5785    1.5785  -0.1796   -0.1796   3.5388    3.5388      .
    2m-p    0.4892   -7.5787   1.2831  -17.8940  -1.1220  -18.1282   7.17
    3n      1.6285    1.6285  -0.1790   -0.1790   3.6781    3.6781      .
    3m      1.7332    1.7332  -0.1641   -0.1641   3.8180    3.8180      .
    3p      1.8901    1.8901  -0.1420   -0.1420   4.0409    4.0409      .
""")
TABLES[2] = read_table("""
    pair    P_ham  P_pert    Q_ham  Q_pert    R_ham   R_pert   W_ham  W_pert
    nn    -0.6105  0.7344  -3.3204  0.0000  -3.8537  -0.5333  3.4163  3.4163
    nm    -0.3763  0.2955  -1.6587  0.0000  -3.0234  -1.3646  1.8925  1.8925
    np    -0.7859  0.9347  -4.8342  0.0000  -5.4899  -1.5626  3.0140  3.0140
    mn    -0.3852  0.1960  -1.3685  0.0000  -2.9232  -1.5546  1.8925  1.8925
    mm    -0.6326  0.7470  -3.2488  0.0000  -3.9524  -0.7036  3.8437  3.8437
    mp    -1.0326  1.1946  -5.2448  0.0000  -6.9942  -1.7494  3.6726  3.6726
    pn    -0.9215  0.7383  -3.7226  0.0000  -5.7285  -2.0059  3.0140  3.0140
    pm    -1.1500  1.0949  -5.0349  0.0000  -7.0274  -1.9925  3.6726  3.6726
    pp    -0.6736  0.7745  -4.3966  0.0000  -4.1416  -0.8938  4.4028  4.4028
""")
TABLES[3] = read_table("""
    term     E_ham    E_pert    F_ham    F_pert    G_ham    G_pert  alpha
    n+m     0.6061    0.6061  -0.4298   -0.4298   1.6050    1.6050      .
    n-m     0.1156    0.1156   0.1804    0.1804   0.1322    0.1322      .
    n+p     1.1616    1.1616   0.2909    0.2909   2.4407    2.4407      .
    n-p    -0.3795   -0.3795   5.2489    5.2489   5.0857    5.0857      .
    m+p     0.7163    0.7163  -0.4358   -0.4358   1.7622    1.7622      .
    m-p     0.1014    0.1014   0.4952    0.4952   0.3801    0.3801      .
    2n      1.1049    1.1049   0.4392    0.4392   2.4258    2.4258      .
    2m      1.1248    1.1248   0.3362    0.3362   2.4191    2.4191      .
    2p      1.2229    1.2229   0.1673    0.1673   2.4804    2.4804      .
    n+m+p   0.8795    0.8795  -0.2231   -0.2231   2.2927    2.2927      .
    n+m-p   0.1276  110.0537   0.3720  307.7687  -0.3567  307.4315   0.07
    n-m+p        .   -1.9810        .   -4.1171        .   -4.2525  17.17
    n-m-p  -1.4471   17.9716   2.1020  -37.3346   2.9887  -36.6121   1.19
    n+2m    0.7497    0.7497  -0.2560   -0.2560   2.0559    2.0559      .
    n-2m   -0.3014   -1.6768   1.8302    3.6041   0.5536    3.6895  17.03
    2n+m    0.7202    0.7202  -0.2885   -0.2885   2.0144    2.0144      .
    2n-m    0.4359   -1.0387   0.6862   -2.5561  -0.8423   -2.5688  22.48
    n+2p    1.9634    1.9634  -0.1418   -0.1418   4.1497    4.1497      .
    n-2p   -3.5957   21.3470   6.0276  -40.5884   6.8090  -39.4276   1.71
    2n+p    1.7908    1.7908  -0.1650   -0.1650   3.9051    3.9051      .
    2n-p    0.3366    4.4939   1.0646   13.6571  -1.0395   13.1870   2.51
    m+2p    1.0510    1.0510  -0.1625   -0.1625   2.5863    2.5863      .
    m-2p   -0.6406   -3.9095   2.0194    7.1201   1.0861    7.3913  12.13
    2m+p    0.9429    0.9429  -0.2186   -0.2186   2.4201    2.4201      .
    2m-p    0.4475   -1.2636   0.7060   -2.9755  -0.8630   -3.0122  23.96
    3n      1.6285    1.6285  -0.1790   -0.1790   3.6781    3.6781      .
    3m      1.7332    1.7332  -0.1641   -0.1641   3.8180    3.8180      .
    3p      2.1455    2.1455  -0.1126   -0.1126   4.4103    4.4103      .
""")
TABLES[4] = read_table("""
    pair    P_ham  P_pert    Q_ham  Q_pert     R_ham   R_pert   W_ham  W_pert
    nn    -0.6105  0.7344  -3.3204  0.0000   -3.8537  -0.5333  3.4163  3.4163
    nm    -0.3763  0.2955  -1.6587  0.0000   -3.0234  -1.3646  1.8925  1.8925
    np     0.3760  0.8933  -3.2886  0.0000   -3.8167  -2.7603  3.0041  3.0041
    mn    -0.3852  0.1960  -1.3685  0.0000   -2.9232  -1.5546  1.8925  1.8925
    mm    -0.6326  0.7470  -3.2448  0.0000   -3.9524  -0.7036  3.8437  3.8437
    mp    -0.5156  0.4464  -2.2654  0.0000   -3.9886  -1.7232  2.6511  2.6511
    pn    -3.2591  0.7075  -8.4115  0.0000  -12.1494  -3.7379  3.0041  3.0041
    pm    -0.5310  0.1614  -1.4684  0.0000   -3.7685  -2.3001  2.6511  2.6511
    pp    -0.7477  0.8304  -4.6210  0.0000   -4.4808  -1.1342  5.2305  5.2305
""")

# The printed values break the paper's own eq. 6.5, or Q_ham = R_ham − R_pert. These obey both.
CORRECTED = {
    (2, "np"): {"P_ham": "-0.7821", "Q_ham": "-4.2388", "R_ham": "-5.8015"},
    (2, "pp"): {"Q_ham": "-3.2478"},
    (4, "np"): {"P_ham": "0.2725", "Q_ham": "-1.5328", "R_ham": "-4.2931"},
    (4, "mm"): {"Q_ham": "-3.2488"},
    (4, "pp"): {"Q_ham": "-3.3465"},
}
AMPLITUDES = {"n": 0.025, "m": 0.025, "p": 0.050}


def wavevectors(table):
    return {"n": (1.48667, 0.85833), "m": (1.74536, -0.63526), "p": (2.02010, 0.0 if table <= 2 else 0.95)}


def wave(vector):
    return Wave.from_wavevector(*vector, 1.0, 9.81)


def rows(*tables):
    return [(table, row) for table in tables for row in TABLES[table]]


def expected(row):
    return {name: pytest.approx(float(x), rel=0, abs=0.005 if name == "alpha" else 5.1e-5) for name, x in row.items()}


def quartet(term, vectors):
    """The two waves of like sign and the third; None for a sum or a pair."""
    plus, minus = ([vectors[name] for sign, name in waves_of(term) if sign == wanted] for wanted in (1, -1))
    return {(2, 1): plus + minus, (1, 2): minus + plus}.get((len(plus), len(minus)))


def hamiltonian_term(term, vectors):
    if not (waves := quartet(term, vectors)):
        return transfer_of(term, vectors, 1.0, method="hamiltonian")
    first, second, opposed = map(wave, waves)
    against, along = hamiltonian_modes(force_triplet(first, second, -opposed))
    return against if sum(sign for sign, _ in waves_of(term)) > 0 else np.array(along) * (1, -1, -1)


def distance_from_resonance(term, vectors):
    k = np.hypot(*np.transpose(list(vectors.values())))
    scale = angular_frequency(k.max(), 1.0) * (k * list(AMPLITUDES.values())).max() ** 2
    return abs(quartet_detuning(*quartet(term, vectors), 1.0)) / scale


@pytest.mark.parametrize(("table", "term"), rows(1, 3))
def test_bound_waves(table, term):
    vectors = wavevectors(table)
    computed = dict(zip(("E_pert", "F_pert", "G_pert"), transfer_of(term, vectors, 1.0), strict=True))
    if term != "n-m+p":  # the Hamiltonian sum has no such pattern of signs
        computed.update(zip(("E_ham", "F_ham", "G_ham"), hamiltonian_term(term, vectors), strict=True))
    if quartet(term, vectors):
        computed["alpha"] = distance_from_resonance(term, vectors)
    assert computed == expected(TABLES[table][term])


@pytest.mark.parametrize(("table", "entries"), [(1, (0.3900, 0.8016, -0.8118)), (3, (0.5546, 0.6406, -1.0033))])
def test_the_term_that_stands_for_the_blank_cells(table, entries):
    assert hamiltonian_term("n+p-m", wavevectors(table)) == pytest.approx(entries, abs=5.1e-5)


@pytest.mark.parametrize("table", [1, 3])
@pytest.mark.parametrize(("term", "mirror"), [("2m-p", "p-2m"), ("2p-n", "n-2p"), ("m+p-n", "n-m-p")])
def test_the_public_hamiltonian_term_joins_the_papers_two_of_one_phase(table, term, mirror):
    vectors = wavevectors(table)
    both = np.array(hamiltonian_term(term, vectors)) + np.array(hamiltonian_term(mirror, vectors)) * (1, -1, -1)
    assert 3 * np.array(transfer_of(term, vectors, 1.0, method="hamiltonian")) == pytest.approx(both)


@pytest.mark.parametrize(("table", "pair"), rows(2, 4))
def test_quasi_linear_terms(table, pair):
    vectors = [wavevectors(table)[name] for name in pair]
    first, second = map(wave, vectors)
    share = 0.5 if pair[0] == pair[1] else 1.0
    shift = 2 * stokes_frequency_shift(first) if pair[0] == pair[1] else mutual_frequency_shift(first, second)
    hamiltonian = share * np.array(first_harmonic_transfer(*vectors, 1.0, method="hamiltonian"))
    elevation, potential, surface_potential = share * np.array(first_harmonic_transfer(*vectors, 1.0))
    computed = dict(zip(("P_ham", "Q_ham", "R_ham"), hamiltonian, strict=True))
    # The paper's perturbation solution holds the potential where ours holds the elevation.
    computed |= {
        "P_pert": -potential * first.omega / 9.81,
        "Q_pert": elevation,
        "R_pert": surface_potential - potential,
    }
    computed |= {"W_ham": shift, "W_pert": shift}
    assert computed == expected(TABLES[table][pair] | CORRECTED.get((table, pair), {}))
