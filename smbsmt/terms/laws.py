"""The laws of SMB-trees that the engines assume, by name. The sweep derives each from the raw trees."""

_FAMILY = "∀ {c : ℂ} {f : El c → SMBTree}"

LAWS: dict[str, str] = {
    "≤-refl": "t ≤ t",
    "≤-trans": "a ≤ b → b ≤ c → a ≤ c",
    "≤-Z": "Z ≤ t",
    "≤↑": "t ≤ ↑ t",
    "≤-sucMono": "a ≤ b → ↑ a ≤ ↑ b",
    "invertSuc": "↑ a ≤ ↑ b → a ≤ b",
    "¬<Z": "¬ (t < Z)",
    "max-≤L": "a ≤ max a b",
    "max-≤R": "b ≤ max a b",
    "max-LUB": "a ≤ t → b ≤ t → max a b ≤ t",
    "↑dist": "↑ (max a b) ≈ max (↑ a) (↑ b)",
    "absorption": "a < max a b → a < b",
    "≤-limUpperBound": f"{_FAMILY} (k : El c) → f k ≤ Lim c f",
    "≤-limLeast": f"{_FAMILY} → (∀ (k : El c) → f k ≤ t) → Lim c f ≤ t",
    "≤+": "∀ (n : ℕ) → t ≤ t + n",
    "↑+": "∀ (n : ℕ) → ↑ t + n ≈ ↑ (t + n)",
    "+-mono": "∀ (n : ℕ) → a ≤ b → a + n ≤ b + n",
    "+-dist": "∀ (n : ℕ) → max a b + n ≤ max (a + n) (b + n)",
}
