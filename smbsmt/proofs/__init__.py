"""What is done with a derivation once it is checked: storing it, and retelling it with the paper's lemmas."""
