import { finds, isSilent } from '../../support/checks';

describe('capital-variable', () => {
  finds('marks the source side', 'capital-variable', 'VP(«X1:V») -> X1', {}, /Write x1:V/);
  isSilent('on words', 'VP("X1:V" X1) -> X1');
});
