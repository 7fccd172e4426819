(b|ab)*(a|ε)
