b*(ab*)*a?
