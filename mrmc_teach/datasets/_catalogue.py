"""Where each real study comes from, and who deserves the credit."""

from dataclasses import dataclass

from .._validation import one_of

_CHAKRABORTY = (
    "https://raw.githubusercontent.com/dpc10ster/datasets/503f428238386963cfe1ff0944eab04c297c939b/"
)


@dataclass(frozen=True, kw_only=True)
class Entry:
    description: str
    credit: str
    url: str
    sha256: str
    # The (figure of merit, covariance method) pairs that the shipped summary holds.
    analyses: tuple[tuple[str, str], ...] = (
        ("auc", "jackknife"),
        ("auc", "delong"),
        ("auc", "bootstrap"),
    )

    @property
    def filename(self) -> str:
        return self.url.rpartition("/")[2]


CATALOGUE = {
    "van_dyke": Entry(
        # The file does not name its treatments. Hillis, Obuchowski and Berbaum (2011, §3.1)
        # give spin-echo minus cine as +0.04, which makes spin-echo the second.
        description="Cine (treatment 0) and spin-echo (treatment 1) MRI for aortic dissection.",
        credit="Van Dyke et al., 79th RSNA meeting, 1993",
        url=_CHAKRABORTY + "VD.lrc",
        sha256="60950549a498c54f24da3c0945a51b377998e22d6f78a64971e8c8607ab33d78",
    ),
    "franken": Entry(
        description="Neonatal radiographs, read on film and on a monitor.",
        credit="Franken et al., Investigative Radiology 1992;27:732",
        url=_CHAKRABORTY + "FR.lrc",
        sha256="24a97ee595ca6472c696f3da02204ce504fd4387b2299326996305e08f70acfc",
    ),
}
NAMES = tuple(CATALOGUE)


def entry(name: str) -> Entry:
    return CATALOGUE[one_of("name", name, CATALOGUE)]
