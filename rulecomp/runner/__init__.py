"""Jobs made of many compositions: fold, apply, explore, order, patterns and lint."""
