package anneal

type pool struct{}

func (p *pool) note(*state) {}
