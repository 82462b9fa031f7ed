changequote(`<<<', `>>>')changecom(<<</*>>>, <<<*/>>>)define(<<<two>>>, <<<<<>>>)dnl
<<<a <<<nested>>> string>>> /* two */ two()<an opening quote made of two pieces>>> << / *
