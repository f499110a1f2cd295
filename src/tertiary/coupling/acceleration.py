"""The choice of the next iterate: Anderson acceleration while it helps, under-relaxation when it does not."""

from collections import deque

import numpy as np

from tertiary.arrays import Complexes, Floats

_MEMORY = 6
_SAFE_RELAXATION = 0.5
_NEARLY_LINEAR = 0.5  # residual under which extrapolation is first trusted
_PATIENCE = 4  # accelerated passes without a new best residual before acceleration is dropped


class GuardedAnderson:
    """Anderson (1965) acceleration of x ← G(x), in the form of Walker and Ni (2011), with two guards.

    Plain substitution gives way to a relaxation of ½ when it stops contracting. Acceleration that stalls is
    dropped, and tried again only once relaxation alone has brought the residual well down.
    """

    def __init__(self) -> None:
        self._relaxation = 1.0
        self._trusted_below = _NEARLY_LINEAR
        self._history: deque[tuple[Floats, Floats]] = deque(maxlen=_MEMORY + 1)
        self._previous = self._best = np.inf
        self._stalled = 0
        self._accelerating = False

    def next(self, guess: Complexes, image: Complexes) -> Complexes:
        """The iterate to try after G(`guess`) = `image`."""
        # G depends on moduli, so it is not analytic: real and imaginary parts are separate unknowns.
        precision = np.result_type(guess, image)
        x = guess.astype(precision).ravel().view(np.finfo(precision).dtype)
        residual = image.astype(precision).ravel().view(x.dtype) - x
        self._judge(float(np.abs(image - guess).max()))
        self._history.append((x, residual))
        step = x + self._relaxation * residual
        if self._accelerating and len(self._history) > 1:
            moves, changes = (np.diff(np.array(part), axis=0) for part in zip(*self._history, strict=True))
            exact = changes.astype(float)
            weights = np.linalg.lstsq(exact @ exact.T, exact @ residual, rcond=1e-12)[0].astype(x.dtype)
            step -= weights @ (moves + self._relaxation * changes)
        return step.view(precision).reshape(guess.shape)

    def _judge(self, size: float) -> None:
        if self._accelerating:
            self._stalled = 0 if size < 0.9 * self._best else self._stalled + 1
            self._best = min(self._best, size)
            if self._stalled >= _PATIENCE or size > 5 * self._best:
                self._accelerating, self._relaxation = False, _SAFE_RELAXATION
                self._trusted_below = min(self._trusted_below / 2, 2 * self._best)
        elif size < self._trusted_below:
            self._accelerating, self._best, self._stalled = True, size, 0
        elif size > 0.8 * self._previous:
            self._relaxation = _SAFE_RELAXATION
        if not self._accelerating:
            # Far from the solution, old iterates say little about the local slope.
            while len(self._history) > 1:
                self._history.popleft()
        self._previous = size
