; traits: hasPointers checkFlow
