"""The widgets of the section viewer. They show what they are given and know nothing of layers or threads."""
